// How far a new line is indented, in a program and in a YAML file.
import { outline } from './outline.js';

const DEFAULT_INDENT = ' '.repeat(8);

const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? '';

/** That of the first instruction below a label, or else of the first one that is indented. */
export function instructionIndent(lines: Iterable<string>): string {
  let isBelowLabel = false;
  let firstIndent: string | undefined;
  for (const line of lines) {
    const { labels, form } = outline(line);
    if (labels.length > 0) isBelowLabel = true;
    else if (form && isBelowLabel) return indentOf(line);
    else if (form) firstIndent ||= indentOf(line);
  }
  return firstIndent || DEFAULT_INDENT;
}

/** For the line that follows `line` in a program. `lines` are all those of the file. */
export function indentAfter(line: string, lines: Iterable<string>): string {
  return outline(line).labels.length > 0 ? instructionIndent(lines) : indentOf(line);
}

/** For the line that follows `line` in a YAML file: below its key, or further in if that key has no value yet. */
export function yamlIndentAfter(line: string): string {
  const [, blanks = '', dashes = '', rest = ''] = /^( *)((?:- +)*)(.*)$/s.exec(line) ?? [];
  const isKey = /^[\w.]+:(\s|$)/.test(rest);
  const opens = /^[\w.]+:\s*(#.*)?$/.test(rest);
  return ' '.repeat(blanks.length + (isKey ? dashes.length : 0) + (opens ? 2 : 0));
}
