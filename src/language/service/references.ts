// Every place where a label or a constant is written, across includes, and across the programs that share a file.
import type { SourceLocation } from '../../text/diagnostic.js';
import type { Assembly } from '../assembly.js';
import { locate } from '../syntax/problems.js';
import type { Statement } from '../syntax/statement.js';
import { nameKey, type Span } from '../syntax/tokens.js';
import { highlightLine } from './highlight.js';
import { outline } from './outline.js';
import { type Position, spotAt } from './position.js';

export interface Reference extends Required<SourceLocation> {
  readonly defines: boolean;
}

export interface References {
  /** As its definition spells it. */
  readonly name: string;
  /** The programs that have the name. */
  readonly assemblies: readonly Assembly[];
  /** Program by program, in the order of the text. None is in a built-in file. */
  readonly places: readonly Reference[];
}

/** The other programs that may share a file with the one at hand. */
export interface OtherPrograms {
  readonly assemblies: readonly Assembly[];
  /** Gives one text for all the paths that lead to one file. */
  identify?(file: string): string;
}

/** This reads tokens and not operands, so that a line with an error counts too. */
function mentionsIn(assembly: Assembly, { text }: Statement, key: string): (Span & { defines: boolean })[] {
  if (!nameKey(text).includes(key)) return [];
  const { code, operands } = outline(text);
  // A keyword wins over a name only where it stands alone: `MVP REL + 0, 0, 1` may use a constant named REL.
  const isCalculated =
    operands[0]?.tokens[1]?.kind === 'symbol' && assembly.translation?.symbols.get(key)?.kind === 'constant';
  return highlightLine(text).flatMap(({ kind, start, end }) => {
    const defines = kind === 'label' || kind === 'constant';
    const uses = kind === 'name' ? start !== code[0]?.start : kind === 'keyword' && isCalculated;
    return (defines || uses) && nameKey(text.slice(start, end)) === key ? { start, end, defines } : [];
  });
}

export function referencesIn(assembly: Assembly, key: string): Reference[] {
  return (assembly.translation?.statements ?? []).flatMap((statement) =>
    mentionsIn(assembly, statement, key).flatMap(({ defines, ...span }) =>
      assembly.files.includes(statement.file) ? ({ ...locate(statement, span), defines } as Reference) : [],
    ),
  );
}

/** Undefined unless a label or a constant is at this position. */
export function referencesAt(
  assembly: Assembly,
  position: Position,
  { assemblies, identify = (file) => file }: OtherPrograms = { assemblies: [] },
): References | undefined {
  const name = spotAt(assembly, position)?.definition?.name.text;
  if (name === undefined) return undefined;
  const keyOf = ({ file, line, column }: Reference): string => `${line}:${column}:${identify(file)}`;
  const ofEach = new Map([assembly, ...assemblies].map((each) => [each, referencesIn(each, nameKey(name))]));
  const places = new Map<string, Reference>();
  // Another program has the same name if one of its mentions is in a shared file. A set visits what is added to it.
  const joined = new Set([assembly]);
  for (const member of joined) {
    for (const place of ofEach.get(member) ?? []) if (!places.has(keyOf(place))) places.set(keyOf(place), place);
    for (const [other, own] of ofEach)
      if (!joined.has(other) && own.some((place) => places.has(keyOf(place)))) joined.add(other);
  }
  return { name, assemblies: [...joined], places: [...places.values()] };
}
