// Splits a line of source into tokens. It never fails: what it does not know is a `stray` token.

/** Offsets into a line, from 0; `end` is just past the last character. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Token extends Span {
  readonly kind: 'name' | 'number' | 'symbol' | 'directive' | 'comment' | 'stray';
  /** As written, except that every dash is `-`. */
  readonly text: string;
}

// Latin, Greek and Cyrillic letters, and the ligatures of a PDF. Plain ranges compile far faster than \p{L}.
export const LETTER = 'A-Za-z_\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u052f\\ufb00-\\ufb06';
const WORD = `[${LETTER}\\d]`;
// \s covers the no-break spaces. The others are zero-width spaces, direction marks and the end-of-file mark of DOS.
const BLANK = '[\\s\\u200b-\\u200f\\u2060\\x1a]';

/** The groups of `TOKEN`, in order. A number takes in the letters that touch it, so that `12ms` is one mistake. */
const GROUPS = [
  ['name', `[${LETTER}]${WORD}*`],
  ['number', `(?:\\d+(?:\\.\\d*)?|\\.\\d+)[eE][-+\\u2212]\\d+|(?:[$%\\d]|\\.\\d)[${LETTER}\\d.]*`],
  ['comment', '//.*'],
  ['symbol', '[-+*/^(),:=]'],
  ['dash', '[\\u2010-\\u2015\\u2212\\ufe63\\uff0d]'],
  ['directive', `#${BLANK}*${WORD}*`],
  ['stray', '[\\ud800-\\udbff][\\udc00-\\udfff]|.'],
] as const;

const TOKEN = new RegExp(`${BLANK}+|${GROUPS.map(([, pattern]) => `(${pattern})`).join('|')}`, 'ys');

export function tokenize(line: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(line); match; match = TOKEN.exec(line)) {
    const kind = GROUPS[match.indexOf(match[0], 1) - 1]?.[0];
    const [start, end] = [match.index, TOKEN.lastIndex];
    if (kind === 'dash') tokens.push({ kind: 'symbol', text: '-', start, end });
    else if (kind) tokens.push({ kind, text: match[0], start, end });
  }
  return tokens;
}

/** Names that differ only in letter case are one name. */
export function nameKey(name: string): string {
  return name.toUpperCase();
}

/** The value of a number token, or undefined if it is misspelled. A leading zero does not make it octal. */
export function numberValue(text: string): number | undefined {
  if (/^\d+$/.test(text)) return Number(text);
  const spelled = text.replace(/^\$/, '0x').replace(/^%/, '0b').replace('\u2212', '-');
  const value = /^0[bo]/i.test(text) ? Number.NaN : Number(spelled);
  return Number.isNaN(value) ? undefined : value;
}
