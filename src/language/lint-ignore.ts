// Comments that silence a warning or a note: `// lint-ignore code, code` and `// lint-ignore-file code`.
import type { Statement } from './syntax/statement.js';
import type { Span } from './syntax/tokens.js';

export interface IgnoreComment {
  /** The line with the comment. */
  readonly statement: Statement;
  /** None means every code. */
  readonly codes: readonly (Span & { text: string })[];
  /** The line that it covers, or undefined for the whole file. */
  readonly line: number | undefined;
}

const COMMENT = /\/\/\s*lint-ignore(-file)?(?![\w-]):?\s*([a-z][\w-]*(?:\s*,\s*[a-z][\w-]*)*)?/i;

/** A comment covers its own line or, if no code is there, the next line that has some. */
export function findIgnoreComments(statements: readonly Statement[]): IgnoreComment[] {
  const ignoreComments: IgnoreComment[] = [];
  const nextCodeLine = new Map<string, number>();
  for (const statement of statements.toReversed()) {
    const { file, line, body, comment } = statement;
    if (body) nextCodeLine.set(file, line);
    const match = comment && COMMENT.exec(comment.text);
    if (!match) continue;
    const [whole, wholeFile, list = ''] = match;
    const listStart = comment.start + match.index + whole.length - list.length;
    const codes = Array.from(list.matchAll(/[\w-]+/g), ({ 0: text, index }) => ({
      text: text.toLowerCase(),
      start: listStart + index,
      end: listStart + index + text.length,
    }));
    ignoreComments.push({ statement, codes, line: wholeFile ? undefined : (nextCodeLine.get(file) ?? line) });
  }
  return ignoreComments.reverse();
}

type IsIgnored = (code: string, place: { file?: string; line?: number }) => boolean;

export function ignoredBy(ignoreComments: readonly IgnoreComment[]): IsIgnored {
  const keys = new Set<string>();
  for (const { statement, codes, line = '*' } of ignoreComments) {
    for (const { text } of codes.length > 0 ? codes : [{ text: '*' }]) keys.add(`${text} ${line} ${statement.file}`);
  }
  return (code, { file, line }) =>
    keys.size > 0 && [code, '*'].some((what) => [line, '*'].some((where) => keys.has(`${what} ${where} ${file}`)));
}
