// Places in a source, as the protocol counts them: from 0, and in UTF-16 units as JavaScript does.
import { Range } from 'vscode-languageserver';
import type { Span } from '../language/syntax/tokens.js';
import type { SourceLocation } from '../text/diagnostic.js';

/** Without a column, the whole line. Without a line, the top of the file. */
export function rangeOf({ line = 1, column = 1, length, source = '' }: Partial<SourceLocation>): Range {
  const start = column - 1;
  return Range.create(
    line - 1,
    start,
    line - 1,
    length === undefined ? Math.max(start, source.length) : start + length,
  );
}

/** `row` counts from 0. */
export const rangeIn = (row: number, { start, end }: Span): Range => Range.create(row, start, row, end);
