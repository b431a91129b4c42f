// The editor with its tabs, and the notes that concern the file in front.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { fileKind } from '../../../text/file-kind.js';
import { FileMenu } from '../files/file-menus.js';
import { importFiles } from '../files/import-export.js';
import { newFile } from '../files/new-file.js';
import { lastPartOf } from '../files/paths.js';
import { RigForm } from '../machine/rig-form.js';
import { attempt, Button } from '../parts/button.js';
import { Icon } from '../parts/icon.js';
import { Cell, useCell } from '../state/cell.js';
import { setup } from '../state/connection.js';
import { isEditedSinceDownload } from '../state/debugging.js';
import { documents, isOutdated, isUnsaved, listing, revert, save } from '../state/documents.js';
import { toggle } from '../state/layout.js';
import { live } from '../state/module.js';
import { close, open, spot, tabs } from '../state/tabs.js';
import { view } from './editor.js';

const LINE_END_NAMES = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

/** Whether a rig file is shown as a form or as its text. */
const showsForm = new Cell(true);

// A line can be shown only in the text.
spot.follow(() => {
  if (fileKind(spot.value?.path ?? '') === 'rig') showsForm.value = false;
});

function Welcome(): JSX.Element {
  const isEmpty = useCell(listing, ({ files }) => files.length === 0);
  return (
    <div class="empty">
      <p>{isEmpty ? 'This folder has no TMCL files yet.' : 'Open a file from the list, or begin a new one.'}</p>
      <div class="row wraps">
        <Button label="Begin with a template" icon="plus" kind="primary" action={newFile} />
        <Button label="Import files…" action={importFiles} />
      </div>
    </div>
  );
}

function Tab({ path, inFront }: { path: string; inFront: boolean }): JSX.Element {
  const unsaved = useCell(documents, (all) => isUnsaved(all.get(path)));
  const item = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => {
    if (inFront) item.current?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
  }, [inFront]);
  return (
    <li ref={item} class={`file-tab${inFront ? ' front' : ''}`}>
      <button type="button" title={path} aria-current={inFront} onClick={() => attempt(() => open(path))}>
        {lastPartOf(path)}
        {unsaved && <span class="unsaved" role="img" aria-label="unsaved" />}
      </button>
      <Button label={`Close ${path}`} icon="close" iconOnly kind="quiet" action={() => close(path)} />
    </li>
  );
}

function Note({ path }: { path: string }): JSX.Element | null {
  const held = useCell(documents, (all) => all.get(path));
  const active = useCell(live, (now) => now !== undefined && now.state !== 'stopped');
  const isReal = useCell(setup)?.target.kind === 'real';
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
      <span>{`The module still has the text from before your edit. ${isReal ? 'Download' : 'Run'} gives it the new one.`}</span>
    </p>
  );
}

export function EditorPane(): JSX.Element {
  const { paths, front } = useCell(tabs);
  const unsaved = useCell(documents, (all) => isUnsaved(all.get(front ?? '')));
  const format = useCell(documents, (all) => all.get(front ?? '')?.disk?.format);
  const isRig = fileKind(front ?? '') === 'rig';
  const hasForm = useCell(showsForm) && isRig;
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
        {isRig && (
          <Button label={hasForm ? 'Show the text' : 'Show the form'} kind="quiet" action={toggle(showsForm)} />
        )}
        {format && !hasForm && (
          <span class="faint file-format">{`${format.encoding.toUpperCase()} · ${LINE_END_NAMES[format.lineEnd]}`}</span>
        )}
        {front && (
          <Button label="Save" tip="Save (Ctrl+S)" kind="quiet" disabled={!unsaved} action={() => save(front)} />
        )}
        {front && <FileMenu path={front} />}
      </div>
      <div class="editor-host" ref={host} hidden={front === undefined || hasForm} />
      {front !== undefined && hasForm && <RigForm key={front} path={front} />}
      {front === undefined ? <Welcome /> : <Note path={front} />}
    </section>
  );
}
