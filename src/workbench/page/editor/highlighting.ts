// Colours for TMCL, from the language's own tokens, and for the little YAML that rig and test files need.
import { type Extension, RangeSetBuilder } from '@codemirror/state';
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { highlightLine } from '../../../language/service/highlight.js';

type Highlighter = (line: string) => readonly { start: number; end: number; kind: string }[];

/** Past this, a line is no longer something that a person wrote. */
const MAX_HIGHLIGHTED_CHARACTERS = 2000;
const YAML_TOKEN =
  /(?<comment>(?<!\S)#.*)|(?<mnemonic>[\w.]+(?=:(?:\s|$)))|(?<path>"[^"]*"|(?<!\w)'[^']*')|(?<number>(?<![\w.])-?\d[\w.]*)/g;

const highlightYaml: Highlighter = (line) =>
  Array.from(line.matchAll(YAML_TOKEN), ({ index, 0: text, groups = {} }) => ({
    start: index,
    end: index + text.length,
    kind: Object.keys(groups).find((name) => groups[name]) ?? '',
  }));

function decorate({ state, viewport }: EditorView, highlight: Highlighter): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (let position = viewport.from; position <= viewport.to; ) {
    const line = state.doc.lineAt(position);
    for (const { start, end, kind } of highlight(line.text.slice(0, MAX_HIGHLIGHTED_CHARACTERS))) {
      marks.add(line.from + start, line.from + end, Decoration.mark({ class: `token-${kind}` }));
    }
    position = line.to + 1;
  }
  return marks.finish();
}

function highlighting(highlight: Highlighter): Extension {
  return ViewPlugin.define(
    (view) => ({
      marks: decorate(view, highlight),
      update(update: ViewUpdate): void {
        if (update.docChanged || update.viewportChanged) this.marks = decorate(update.view, highlight);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

export const tmclHighlighting = highlighting(highlightLine);
export const yamlHighlighting = highlighting(highlightYaml);
