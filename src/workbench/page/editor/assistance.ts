// All the help for a program: the language service, fitted to CodeMirror.
import type { Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { definitionAt } from '../../../language/service/definition.js';
import { attempt } from '../parts/button.js';
import { assemblyFor } from '../state/analysis.js';
import { open } from '../state/tabs.js';
import { tmclCompletion } from './completion.js';
import { placeAt } from './context.js';
import { hoverHelp } from './hover-help.js';
import { parameterNames } from './inlay-hints.js';
import { nameKeys } from './names.js';
import { operandHints } from './operand-hint.js';
import { quickFixKey } from './quick-fix.js';

function goToDefinition(file: string): Extension {
  const go = ({ state }: EditorView, position: number | null): boolean => {
    const found = position === null ? undefined : definitionAt(assemblyFor(file), placeAt(file, state, position));
    if (found) attempt(() => open(found.file, { line: found.line, column: found.column, focus: true }));
    return found !== undefined;
  };
  const atCursor = (view: EditorView): boolean => go(view, view.state.selection.main.head);
  return [
    keymap.of(['F12', 'Mod-b'].map((key) => ({ key, run: atCursor, preventDefault: true }))),
    EditorView.domEventHandlers({
      mousedown: (event, view) => (event.ctrlKey || event.metaKey) && go(view, view.posAtCoords(event)),
    }),
  ];
}

export function assistance(file: string): Extension {
  // The hint comes first, so that one Escape closes both it and the completion list.
  const typing = [operandHints(file), tmclCompletion(file), quickFixKey(file)];
  return [typing, hoverHelp(file), parameterNames(file), goToDefinition(file), nameKeys(file)];
}
