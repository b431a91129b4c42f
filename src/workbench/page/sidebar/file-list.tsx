// The folder's files. One of them takes the focus, and the arrow keys move it.
import { Fragment, type JSX } from 'preact';
import { fileKind } from '../../../text/file-kind.js';
import { FolderMenu } from '../files/file-menus.js';
import { newFile } from '../files/new-file.js';
import { folderOf, lastPartOf } from '../files/paths.js';
import { attempt, Button } from '../parts/button.js';
import { Icon, type IconName } from '../parts/icon.js';
import { moveFocus } from '../parts/roving-focus.js';
import { useCell } from '../state/cell.js';
import { setup } from '../state/connection.js';
import { documents, isUnsaved, listing } from '../state/documents.js';
import { sidebarFolded, toggle } from '../state/layout.js';
import { open, tabs } from '../state/tabs.js';

function FileRow({ path, inFront, tabStop }: { path: string; inFront: boolean; tabStop: boolean }): JSX.Element {
  const unsaved = useCell(documents, (all) => isUnsaved(all.get(path)));
  return (
    <li>
      <button
        type="button"
        class="list-row"
        title={path}
        aria-label={unsaved ? `${path}, unsaved` : path}
        tabIndex={tabStop ? 0 : -1}
        aria-current={inFront}
        ref={(row) => void (inFront && row?.scrollIntoView({ block: 'nearest' }))}
        onClick={() => attempt(() => open(path))}
        onKeyDown={(event) => moveFocus(event, 'ul', 'ArrowUp', 'ArrowDown')}
      >
        <Icon name={fileKind(path) as IconName} />
        <span class="clipped">{lastPartOf(path)}</span>
        {unsaved && <span class="unsaved" role="img" aria-label="unsaved" />}
      </button>
    </li>
  );
}

export function FileList(): JSX.Element {
  const { files, truncated } = useCell(listing);
  const front = useCell(tabs, (now) => now.front);
  const folder = useCell(setup, (now) => now?.folder ?? '');
  const tabStop = files.some(({ path }) => path === front) ? front : files[0]?.path;
  return (
    <nav class="files" aria-label="Files">
      <div class="bar">
        <h2 class="clipped grows" title={folder}>
          {folder.split(/[\\/]/).at(-1) || 'Files'}
        </h2>
        <Button label="New" name="New file" tip="A new project or file" icon="plus" kind="quiet" action={newFile} />
        <FolderMenu />
        <Button label="Fold the file list" icon="earlier" iconOnly kind="quiet" action={toggle(sidebarFolded)} />
      </div>
      <ul class="scrolls">
        {[...Map.groupBy(files, ({ path }) => folderOf(path))].map(([name, group]) => (
          <Fragment key={name}>
            {name !== '' && <li class="folder-name clipped">{name}</li>}
            {group.map(({ path }) => (
              <FileRow key={path} path={path} inFront={path === front} tabStop={path === tabStop} />
            ))}
          </Fragment>
        ))}
        {files.length === 0 && <li class="hint">No TMCL files here yet.</li>}
        {truncated && <li class="hint">The folder is too large to list in full.</li>}
      </ul>
    </nav>
  );
}
