// What Enter and Tab do.
import { acceptCompletion } from '@codemirror/autocomplete';
import { indentLess, indentMore } from '@codemirror/commands';
import { getIndentUnit, indentUnit } from '@codemirror/language';
import { countColumn, type Extension, type Text } from '@codemirror/state';
import { type Command, type EditorView, keymap } from '@codemirror/view';
import { indentAfter, instructionIndent, yamlIndentAfter } from '../../../language/service/indentation.js';

/** CodeMirror's own binding for the mode in which Tab moves the focus. */
export const TAB_DESCRIPTION =
  'Tab indents. To move the focus with Tab instead, press Ctrl+M first (on a Mac, Shift+Option+M).';

function type(view: EditorView, from: number, to: number, insert: string): boolean {
  const selection = { anchor: from + insert.length };
  view.dispatch({ changes: { from, to, insert }, selection, scrollIntoView: true, userEvent: 'input' });
  return true;
}

/** Indents the lines of a selection. Inside a line, it goes to the next tab stop. */
const tab: Command = (view) => {
  const { state } = view;
  const { head, empty } = state.selection.main;
  const before = state.sliceDoc(state.doc.lineAt(head).from, head);
  if (!empty || before.trim() === '') return indentMore(view);
  const width = getIndentUnit(state);
  const blanks = ' '.repeat(width - (countColumn(before, state.tabSize) % width));
  return type(view, head, head, state.facet(indentUnit) === '\t' ? '\t' : blanks);
};

/** `indentBelow` gets the text before the cursor. `staysOnLine` says which rest of a line does not move down. */
function keys(indentBelow: (line: string, doc: Text) => string, staysOnLine: (rest: string) => boolean): Extension {
  const enter: Command = (view) => {
    const { doc, selection } = view.state;
    const { head, empty } = selection.main;
    const line = doc.lineAt(head);
    const [before, rest] = [line.text.slice(0, head - line.from), line.text.slice(head - line.from)];
    if (!empty || before.trim() === '') return false;
    const insert = `\n${indentBelow(before, doc)}`;
    if (staysOnLine(rest)) return type(view, line.to, line.to, insert);
    return type(view, head, line.to - rest.trimStart().length, insert);
  };
  return keymap.of([
    { key: 'Enter', run: enter },
    { key: 'Tab', run: (view) => acceptCompletion(view) || tab(view), shift: indentLess },
  ]);
}

/** A program keeps the indentation that it has. A comment stays with its instruction. */
export function tmclIndenting(text: string): Extension {
  const indent = instructionIndent(text.split('\n'));
  return [
    indentUnit.of(indent.includes('\t') ? '\t' : indent || '    '),
    keys(
      (line, doc) => indentAfter(line, doc.iterLines()),
      (rest) => rest.trimStart().startsWith('//'),
    ),
  ];
}

export const yamlIndenting: Extension = [indentUnit.of('  '), keys(yamlIndentAfter, () => false)];
