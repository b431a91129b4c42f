// Replaces a quantity such as `5mm` by its number: with a button in the problem's tooltip, or with a key.
import { isolateHistory } from '@codemirror/commands';
import type { Action } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import { type QuantityFix, quantityFixes } from '../../../language/service/quantities.js';
import type { Diagnostic } from '../../../text/diagnostic.js';
import { contextOf } from './context.js';
import { lineChange } from './text-changes.js';

function fixesIn(file: string): QuantityFix[] {
  const { profile, assembly, leadOf } = contextOf(file);
  return quantityFixes(profile, assembly, leadOf).filter((fix) => fix.file === file);
}

/** The fix is worked out again, since the text may have changed after the problem was found. */
function fixLine(file: string, view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position);
  const fix = fixesIn(file).find((other) => other.line === line.number);
  if (!fix) return false;
  view.dispatch({
    changes: lineChange(line, fix.fixed),
    selection: { anchor: line.from + fix.fixed.length },
    annotations: isolateHistory.of('full'),
  });
  view.focus();
  return true;
}

/** Gives the buttons for each problem of this file. */
export function fixActions(file: string): (problem: Diagnostic) => Action[] {
  let fixes: QuantityFix[] | undefined;
  return ({ code, line }) => {
    if (code !== 'bad-number') return [];
    fixes ??= fixesIn(file);
    return fixes
      .filter((fix) => fix.line === line)
      .map(({ title }) => ({ name: `${title} (Ctrl+.)`, apply: (view, from) => void fixLine(file, view, from) }));
  };
}

export function quickFixKey(file: string): Extension {
  return keymap.of([{ key: 'Mod-.', run: (view) => fixLine(file, view, view.state.selection.main.head) }]);
}
