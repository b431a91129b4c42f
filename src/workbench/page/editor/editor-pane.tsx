// The editor with its tabs, and the notes that concern the file in front.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { attempt, Button } from '../parts/button.js';
import { Icon } from '../parts/icon.js';
import { useCell } from '../state/cell.js';
import { setup } from '../state/connection.js';
import { isEditedSinceDownload } from '../state/debugging.js';
import { documents, isOutdated, isUnsaved, revert, save } from '../state/documents.js';
import { live } from '../state/module.js';
import { close, create, open, tabs } from '../state/tabs.js';
import { view } from './editor.js';

const LINE_END_NAMES = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

function Tab({ path, inFront }: { path: string; inFront: boolean }): JSX.Element {
  const unsaved = useCell(documents, (all) => isUnsaved(all.get(path)));
  const item = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => {
    if (inFront) item.current?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
  }, [inFront]);
  return (
    <li ref={item} class={`file-tab${inFront ? ' front' : ''}`}>
      <button type="button" title={path} aria-current={inFront} onClick={() => attempt(() => open(path))}>
        {path.slice(path.lastIndexOf('/') + 1)}
        {unsaved && <span class="unsaved" role="img" aria-label="unsaved" />}
      </button>
      <Button label={`Close ${path}`} icon="close" iconOnly kind="quiet" action={() => close(path)} />
    </li>
  );
}

function Note({ path }: { path: string }): JSX.Element | null {
  const held = useCell(documents, (all) => all.get(path));
  const active = useCell(live, (now) => now !== undefined && now.state !== 'stopped');
  useCell(setup);
  if (isOutdated(held)) {
    return (
      <p class="strip warning">
        <Icon name="warning" />
        <span>
          This file was {held?.disk ? 'changed' : 'removed'} outside the workbench while you had unsaved text.
        </span>
        <Button label="Discard my text" action={() => revert(path)} />
      </p>
    );
  }
  if (!active || !isEditedSinceDownload(path)) return null;
  return (
    <p class="strip">
      <Icon name="note" />
      <span>The module still has the text from before your edit. Run downloads the new one.</span>
    </p>
  );
}

export function EditorPane(): JSX.Element {
  const { paths, front } = useCell(tabs);
  const unsaved = useCell(documents, (all) => isUnsaved(all.get(front ?? '')));
  const format = useCell(documents, (all) => all.get(front ?? '')?.disk?.format);
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => host.current?.append(view.dom), []);
  return (
    <section class="editor-pane" aria-label="Editor">
      <div class="bar tab-bar">
        <ul class="file-tabs" aria-label="Open files">
          {paths.map((path) => (
            <Tab key={path} path={path} inFront={path === front} />
          ))}
        </ul>
        {format && <span class="faint">{`${format.encoding.toUpperCase()} · ${LINE_END_NAMES[format.lineEnd]}`}</span>}
        {front && (
          <Button label="Save" tip="Save (Ctrl+S)" kind="quiet" disabled={!unsaved} action={() => save(front)} />
        )}
      </div>
      <div class="editor-host" ref={host} hidden={front === undefined} />
      {front === undefined ? (
        <div class="empty">
          <p>Open a file from the list, or begin a new one.</p>
          <Button label="New file" icon="plus" action={create} />
        </div>
      ) : (
        <Note path={front} />
      )}
    </section>
  );
}
