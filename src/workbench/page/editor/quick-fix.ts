// Makes a quick fix: with a button in the problem's tooltip, or with a key.
import { isolateHistory } from '@codemirror/commands';
import type { Action } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import { type QuickFix, quickFixes } from '../../../language/service/quick-fixes.js';
import type { Diagnostic } from '../../../text/diagnostic.js';
import { isSource } from '../../../text/file-kind.js';
import { contextOf } from './context.js';
import { lineChange } from './text-changes.js';

function fixesIn(file: string): QuickFix[] {
  const { profile, assembly, leadOf } = contextOf(file);
  return quickFixes(profile, assembly, leadOf).filter((fix) => fix.file === file);
}

/** The fix is worked out again, since the text may have changed after the problem was found. */
function fixLine(file: string, view: EditorView, position: number, title?: string): boolean {
  const { doc } = view.state;
  const { number } = doc.lineAt(position);
  const { edit } = fixesIn(file).find((fix) => fix.line === number && fix.title === (title ?? fix.title)) ?? {};
  if (!edit) return false;
  const changes = view.state.changes(lineChange(doc.line(edit.line), edit.text));
  view.dispatch({
    changes,
    selection: { anchor: changes.mapPos(doc.line(number).to, 1) },
    annotations: isolateHistory.of('full'),
  });
  view.focus();
  return true;
}

/** Gives the buttons for each problem of this file. */
export function fixActions(file: string): (problem: Diagnostic) => Action[] {
  let fixes: QuickFix[] | undefined;
  return ({ code, line, column }) => {
    fixes ??= isSource(file) ? fixesIn(file) : [];
    return fixes
      .filter((fix) => fix.code === code && fix.line === line && fix.column === column)
      .map(({ title }) => ({
        name: `${title} (Ctrl+.)`,
        apply: (view, from) => void fixLine(file, view, from, title),
      }));
  };
}

export function quickFixKey(file: string): Extension {
  return keymap.of([{ key: 'Mod-.', run: (view) => fixLine(file, view, view.state.selection.main.head) }]);
}
