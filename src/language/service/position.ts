// What stands at a place in the source.
import type { Assembly } from '../assembly.js';
import type { Definition } from '../symbols.js';
import type { Statement } from '../syntax/statement.js';
import { nameKey, type Span } from '../syntax/tokens.js';
import { type Highlight, highlightLine } from './highlight.js';

/** Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Spot {
  readonly statement: Statement;
  readonly piece?: Highlight;
  /** The label or constant that the piece names. */
  readonly definition?: Definition;
}

export const covers = ({ start, end }: Span, column: number): boolean => start < column && column <= end;

export function spotAt(assembly: Assembly, { file, line, column }: Position): Spot | undefined {
  const { translation } = assembly;
  const statement = translation?.statements.find((found) => found.line === line && found.file === file);
  if (!statement) return undefined;
  const words = highlightLine(statement.text).filter(({ kind }) => kind !== 'operator');
  // A cursor just after a word still means that word.
  const piece = words.find((word) => covers(word, column)) ?? words.find((word) => covers(word, column - 1));
  if (piece?.kind !== 'name' && piece?.kind !== 'label' && piece?.kind !== 'constant') return { statement, piece };
  const definition = translation?.symbols.get(nameKey(statement.text.slice(piece.start, piece.end)));
  return { statement, piece, definition };
}
