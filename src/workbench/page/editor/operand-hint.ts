// The tooltip with an instruction's operands. Only typing opens it, so that it never covers a program that is being read.
import { type EditorState, type Extension, Prec, StateEffect, StateField } from '@codemirror/state';
import { EditorView, keymap, showTooltip, type Tooltip, type TooltipView } from '@codemirror/view';
import { type OperandHint, operandHint } from '../../../language/service/operand-hint.js';
import { contextOf, type FileContext } from './context.js';
import { element } from './element.js';

interface OpenHint {
  readonly hint: OperandHint;
  readonly line: number;
  /** Kept while the hint is open, so that a key does not cost an assembly. */
  readonly context: FileContext;
  readonly tooltip: Tooltip;
}

const closeHint = StateEffect.define<null>();

function contentOf({ mnemonic, operands, present, meaning }: OperandHint): HTMLElement[] {
  const names = operands.flatMap((name, at) => [at ? ', ' : ' ', at === present ? element('strong', '', name) : name]);
  return [element('code', '', mnemonic, ...names), element('p', '', meaning)];
}

export function operandHints(file: string): Extension {
  const create = (view: EditorView): TooltipView => {
    const dom = element('div', 'operand-hint');
    const fill = (state: EditorState): void => {
      const open = state.field(field, false);
      if (open) dom.replaceChildren(...contentOf(open.hint));
    };
    fill(view.state);
    return { dom, update: ({ state, docChanged, selectionSet }) => void ((docChanged || selectionSet) && fill(state)) };
  };
  const field: StateField<OpenHint | undefined> = StateField.define<OpenHint | undefined>({
    create: () => undefined,
    update(open, change) {
      if (change.effects.some((effect) => effect.is(closeHint))) return undefined;
      if (!change.docChanged && !change.selection) return open;
      const { head, empty } = change.newSelection.main;
      const line = change.newDoc.lineAt(head);
      const isTyping = change.isUserEvent('input.type') || change.isUserEvent('input.complete');
      if (!empty || (!isTyping && open?.line !== line.number) || change.isUserEvent('select.pointer')) return undefined;
      const context = open?.context ?? contextOf(file);
      const hint = operandHint(context.profile, context.assembly.constants, line.text, head - line.from);
      return (
        hint && { hint, context, line: line.number, tooltip: { pos: line.from + hint.start, above: true, create } }
      );
    },
    provide: (own) => showTooltip.from(own, (open) => open?.tooltip ?? null),
  });
  // It returns false, so that the same key or event also does its other work.
  const close = (view: EditorView): boolean => {
    if (view.state.field(field)) view.dispatch({ effects: closeHint.of(null) });
    return false;
  };
  return [
    field,
    Prec.highest(keymap.of(['Escape', 'F1'].map((key) => ({ key, run: close })))),
    EditorView.focusChangeEffect.of((_, hasFocus) => (hasFocus ? null : closeHint.of(null))),
  ];
}
