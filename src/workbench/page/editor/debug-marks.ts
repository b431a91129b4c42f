// Breakpoints in the gutter, and the mark on the line that the program is at.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
} from '@codemirror/view';

export const showBreakpoints = StateEffect.define<readonly number[]>();
export const showCurrentLine = StateEffect.define<{ line: number; paused: boolean } | undefined>();

const dot = new (class extends GutterMarker {
  override elementClass = 'breakpoint';
})();

const breakpointField = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(dots, { changes, effects, newDoc, docChanged }) {
    const asked = effects.findLast((effect) => effect.is(showBreakpoints))?.value as number[] | undefined;
    if (!asked && !docChanged) return dots;
    const moved: number[] = [];
    for (const each = dots.iter(); each.value; each.next())
      moved.push(newDoc.lineAt(changes.mapPos(each.from, 1)).number);
    const lines = [...new Set(asked ?? moved)].filter((line) => line <= newDoc.lines);
    return RangeSet.of(
      lines.map((line) => dot.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (field) => gutterLineClass.from(field),
});

const currentLineField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(mark, { changes, effects, newDoc }) {
    for (const effect of effects) {
      if (!effect.is(showCurrentLine)) continue;
      if (!effect.value || effect.value.line > newDoc.lines) return Decoration.none;
      const style = effect.value.paused ? 'paused-line' : 'running-line';
      return Decoration.set(Decoration.line({ class: style }).range(newDoc.line(effect.value.line).from));
    }
    return mark.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function breakpointLines(state: EditorState): number[] {
  const lines: number[] = [];
  const dots = state.field(breakpointField, false) ?? RangeSet.empty;
  for (const each = dots.iter(); each.value; each.next()) lines.push(state.doc.lineAt(each.from).number);
  return lines;
}

function toggleBreakpoint(view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position).number;
  const lines = breakpointLines(view.state);
  view.dispatch({
    effects: showBreakpoints.of(lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line]),
  });
  return true;
}

export const currentLineMark: Extension = currentLineField;

export const breakpointGutter: Extension = [
  breakpointField,
  lineNumbers({ domEventHandlers: { mousedown: (view, { from }) => toggleBreakpoint(view, from) } }),
  keymap.of([{ key: 'F9', run: (view) => toggleBreakpoint(view, view.state.selection.main.head) }]),
  EditorView.editorAttributes.of({ class: 'takes-breakpoints' }),
];
