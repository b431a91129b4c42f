// Help while a program is read: hover, inlay hints and the outline.
import {
  type DocumentSymbol,
  type Hover,
  type InlayHint,
  type InlayHintParams,
  MarkupKind,
  Range,
  type SymbolInformation,
  SymbolKind,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { fileSymbols } from '../language/service/file-symbols.js';
import { hover } from '../language/service/hover.js';
import { inlayHints } from '../language/service/inlay-hints.js';
import { withShortPaths } from '../node/files.js';
import { rangeIn, rangeOf } from './ranges.js';
import { lineOf, positionIn, type Source } from './source-at.js';

const KINDS = { label: SymbolKind.Function, constant: SymbolKind.Constant, variable: SymbolKind.Variable } as const;

/** As plain text, so that a user's comment is never read as Markdown. */
export function hoverAt(source: Source, { position }: TextDocumentPositionParams): Hover | undefined {
  const { profile, assembly, leadOf, anyModule } = source.program;
  const found = hover(profile, assembly, positionIn(source, position), leadOf);
  if (!found) return undefined;
  const caution = anyModule ? [`Names and units are those of the ${profile.name}. Your module may differ.`] : [];
  const value = withShortPaths([found.title, ...found.details, ...caution].join('\n\n'), source.file);
  return { contents: { kind: MarkupKind.PlainText, value }, range: rangeIn(position.line, found) };
}

export function hints({ program, file }: Source, { range }: InlayHintParams): InlayHint[] {
  return inlayHints(program.profile, program.assembly, file)
    .filter(({ line }) => line > range.start.line && line <= range.end.line + 1)
    .map(({ line, end, label }) => ({ position: { line: line - 1, character: end }, label, paddingLeft: true }));
}

export function outlineOf({ document, program, file }: Source): DocumentSymbol[] {
  return fileSymbols(program.assembly, file).map((symbol) => {
    const { name, kind, detail, line, lastLine } = symbol;
    const range = Range.create(line - 1, 0, lastLine - 1, lineOf(document, lastLine - 1).length);
    return { name, kind: KINDS[kind], detail, range, selectionRange: rangeOf(symbol) };
  });
}

/** For an editor that knows only the older form. */
export function flatOutlineOf(source: Source): SymbolInformation[] {
  const { uri } = source.document;
  return outlineOf(source).map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
}
