// Shows the name of a parameter behind its number.
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import { inlayHints } from '../../../language/service/inlay-hints.js';
import { contextOf } from './context.js';

/** Comes with each check of the program, so that a key does not cost an assembly. */
export const renewHints = StateEffect.define<null>();

export function parameterNames(file: string): Extension {
  return StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(marks, { changes, effects, newDoc }) {
      if (!effects.some((effect) => effect.is(renewHints))) return marks.map(changes);
      const { profile, assembly } = contextOf(file);
      const hints = inlayHints(profile, assembly, file).flatMap(({ line, end, label }) => {
        const { from, length } = newDoc.line(Math.min(line, newDoc.lines));
        // On the last character alone, since a longer mark may be drawn in several pieces.
        const mark = Decoration.mark({ class: 'inlay-hint', attributes: { 'data-hint': label } });
        return end <= length ? mark.range(from + end - 1, from + end) : [];
      });
      return Decoration.set(hints, true);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
}
