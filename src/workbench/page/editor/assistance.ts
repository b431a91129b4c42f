// Completion, hover help and go to definition: the language service, fitted to CodeMirror.
import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import type { EditorState, Extension } from '@codemirror/state';
import { activateHover, EditorView, hoverTooltip, keymap } from '@codemirror/view';
import type { Assembly } from '../../../language/assembly.js';
import { complete } from '../../../language/service/completion.js';
import { definitionAt } from '../../../language/service/definition.js';
import { hover } from '../../../language/service/hover.js';
import { attempt } from '../parts/button.js';
import { assemblyFor, profileOf } from '../state/analysis.js';
import { open } from '../state/tabs.js';

function placeAt(file: string, state: EditorState, position: number): { file: string; line: number; column: number } {
  const line = state.doc.lineAt(position);
  return { file, line: line.number, column: position - line.from + 1 };
}

function element(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

function completion(assemblyNow: () => Assembly): Extension {
  return [
    autocompletion({
      icons: false,
      override: [
        ({ state, pos, explicit }) => {
          const line = state.doc.lineAt(pos);
          const assembly = assemblyNow();
          const found = complete(profileOf(assembly), assembly, line.text, pos - line.from);
          if (!found || (!explicit && line.from + found.start === pos)) return null;
          const typed = line.text.slice(found.start, pos - line.from).toUpperCase();
          // After a number or a finished word, Enter means a new line and not the first offer.
          const finished = /^[\d$%-]/.test(typed) || found.items.some(({ insert }) => insert.toUpperCase() === typed);
          if (finished && !explicit) return null;
          const options = found.items.map(({ label, insert, detail, help }) => ({
            label,
            apply: insert,
            detail,
            info: help,
          }));
          return { from: line.from + found.start, options };
        },
      ],
    }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
  ];
}

function hoverHelp(file: string): Extension {
  const tooltip = hoverTooltip(
    ({ state }, position) => {
      const assembly = assemblyFor(file);
      const found = hover(profileOf(assembly), assembly, placeAt(file, state, position));
      if (!found) return null;
      const dom = Object.assign(document.createElement('div'), { className: 'hover-help' });
      dom.append(element('strong', found.title), ...found.details.map((detail) => element('p', detail)));
      const { from } = state.doc.lineAt(position);
      return { pos: from + found.start, end: from + found.end, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
  const showAtCursor = (view: EditorView): boolean => {
    activateHover(view, view.state.selection.main.head, 1, {
      until: (change) => change.docChanged || !!change.selection,
    });
    return true;
  };
  return [tooltip, keymap.of([{ key: 'F1', run: showAtCursor }])];
}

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
  return [completion(() => assemblyFor(file)), hoverHelp(file), goToDefinition(file)];
}
