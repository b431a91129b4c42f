// What to say about a token that has no place where it stands, most often a habit from another language.
import { Mistake, quote } from './problems.js';
import type { Token } from './tokens.js';

const BITWISE = 'expressions have only + - * / and ^ (power); CALC has AND, OR and XOR';
const NO_TEXT = 'TMCL has no text or character values';

const HINTS: Readonly<Record<string, string>> = {
  ';': 'a line needs no semicolon, and a comment starts with //',
  '&': BITWISE,
  '|': BITWISE,
  '~': BITWISE,
  '<': BITWISE,
  '>': BITWISE,
  '"': NO_TEXT,
  "'": `${NO_TEXT}, and a comment starts with //`,
  '/': 'a comment starts with //',
  '*': 'a comment starts with //, and a power is written with ^',
  ':': 'a label is one name and a colon, at the start of the line',
  '=': 'a constant is defined on a line of its own: Name = value',
  ')': 'there is no ( before it',
};

/** Characters that cannot be seen, or that look like others, are given by number too. */
function describe({ kind, text }: Token): string {
  const point = text.codePointAt(0) ?? 0;
  if (kind !== 'stray' || (point > 0x20 && point < 0x7f)) return quote(text);
  return `${quote(text)} (U+${point.toString(16).toUpperCase().padStart(4, '0')})`;
}

export function unexpected(token: Token): Mistake {
  const help = token.kind === 'directive' ? 'a comment starts with //' : HINTS[token.text];
  return new Mistake(token, 'syntax', `unexpected ${describe(token)}`, help);
}

/** For a line that does not even begin like a statement. */
export function notTmcl(token: Token): Mistake {
  return new Mistake(
    token,
    'not-tmcl',
    `this line is not TMCL: it starts with ${describe(token)}`,
    token.kind === 'number'
      ? 'a name cannot start with a digit, and lines have no numbers'
      : 'delete the line, or put // before it to make it a comment',
  );
}

/** Such as `1280000` for `1.280.000`. With one point only, the number may be a fraction. */
export const withoutThousandsPoints = (text: string): string | undefined =>
  /^\d{1,3}(\.\d{3}){2,}$/.test(text) ? text.replaceAll('.', '') : undefined;

export function badNumber(token: Token): Mistake {
  const plain = withoutThousandsPoints(token.text);
  if (plain) {
    const help = `numbers have no thousands separators: write ${plain}`;
    return new Mistake(token, 'bad-number', `${quote(token.text)} is not a number`, help);
  }
  const help = token.text.startsWith('%')
    ? '% starts a binary number such as %1101; it is not a remainder'
    : 'numbers have no unit, and look like 1200, 2.5, $1F, 0x1F or %1101';
  return new Mistake(token, 'bad-number', `${quote(token.text)} is not a number`, help);
}
