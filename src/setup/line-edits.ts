// Changes to the text of a program, line by line. All else stays as its author wrote it.
import type { Statement } from '../language/syntax/statement.js';
import type { Span } from '../language/syntax/tokens.js';
import type { Place } from './opening-run.js';

/** As in the examples. */
export const INDENT = ' '.repeat(8);
const COMMENT_COLUMN = 40;

export function withComment(code: string, comment: string, column = COMMENT_COLUMN): string {
  return comment === '' ? code : `${`${code.trimEnd()} `.padEnd(column)}// ${comment}`;
}

/** The space before the instruction, with blanks in place of its labels. */
export function indentOf({ text, body }: Statement): string {
  return text.slice(0, body?.start).replace(/[^\t]/g, ' ');
}

export class LineEdits {
  readonly #lines: string[];
  /** The new lines above each line, by its index. The index past the last line is the end of the text. */
  readonly #above = new Map<number, string[]>();

  constructor(text: string) {
    this.#lines = text.split('\n');
    if (this.#lines.at(-1) === '') this.#lines.pop();
  }

  /** Without `comment`, the line keeps its own. */
  replace({ line, text, comment: old }: Statement, { start, end }: Span, replacement: string, comment?: string): void {
    const code = text.slice(0, start) + replacement + text.slice(end, old?.start);
    this.#lines[line - 1] = withComment(code, comment ?? old?.text.slice(2).trim() ?? '', old?.start);
  }

  insert(place: Place, lines: readonly string[]): void {
    if (lines.length === 0) return;
    if (place.side === 'end') {
      this.#addAbove(this.#lines.length, lines);
      return;
    }
    const { statement, side } = place;
    const index = statement.line - 1;
    if (side === 'after') this.#addAbove(index + 1, lines);
    else if (side === 'beforeLabels' || statement.labels.length === 0)
      this.#addAbove(this.#topOfComments(index), [...lines, '']);
    else {
      const line = this.#lines[index] as string;
      const start = statement.body?.start;
      this.#addAbove(index, [line.slice(0, start).trimEnd(), ...lines, '']);
      this.#lines[index] = indentOf(statement) + line.slice(start);
    }
  }

  toString(): string {
    const lines = [...this.#lines, undefined].flatMap((line, index) =>
      [...(this.#above.get(index) ?? []), line ?? []].flat(),
    );
    return lines.map((line) => `${line}\n`).join('');
  }

  #addAbove(index: number, lines: readonly string[]): void {
    this.#above.set(index, [...(this.#above.get(index) ?? []), ...lines]);
  }

  /** Comments directly above a line belong to it, unless they are the header of the file. */
  #topOfComments(index: number): number {
    let top = index;
    while (this.#lines[top - 1]?.trimStart().startsWith('//')) top--;
    return this.#lines.slice(0, top).every((line) => line.trim() === '') ? index : top;
  }
}
