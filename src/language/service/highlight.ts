// What each piece of a line is, for colouring. One line is enough, since nothing in TMCL spans two.
import { FUNCTIONS } from '../syntax/functions.js';
import { nameKey, numberValue, type Span, type Token } from '../syntax/tokens.js';
import { outline } from './outline.js';

export type HighlightKind =
  | 'comment'
  /** The definition of a label or a constant. Where either is used it is a `name`. */
  | 'label'
  | 'constant'
  | 'mnemonic'
  | 'keyword'
  | 'function'
  | 'name'
  | 'number'
  | 'operator'
  | 'directive'
  | 'path'
  | 'invalid';

export interface Highlight extends Span {
  readonly kind: HighlightKind;
}

function kindOf({ kind, text }: Token, next: Token | undefined): HighlightKind {
  if (kind === 'name') return next?.text === '(' && FUNCTIONS.has(nameKey(text)) ? 'function' : 'name';
  if (kind === 'number') return numberValue(text) === undefined ? 'invalid' : 'number';
  return kind === 'symbol' ? 'operator' : 'invalid';
}

/** In order, and without overlap. */
export function highlightLine(line: string): Highlight[] {
  const { labels, code, comment, isConstant, form, operands } = outline(line);
  const pieces: Highlight[] = [];
  const add = ({ start, end }: Span, kind: HighlightKind): number => pieces.push({ start, end, kind });
  for (const label of labels) add(label, 'label');
  const [first, second] = code;
  if (first?.kind === 'directive') {
    add(first, 'directive');
    if (second) add({ start: second.start, end: (code.at(-1) ?? second).end }, 'path');
  } else {
    const keywords = operands[0]?.slot?.keywords ?? {};
    for (const [index, token] of code.entries()) {
      if (index === 0 && (isConstant || form)) add(token, isConstant ? 'constant' : 'mnemonic');
      else if (index === 1 && Object.hasOwn(keywords, nameKey(token.text))) add(token, 'keyword');
      else add(token, kindOf(token, code[index + 1]));
    }
  }
  if (comment) add(comment, 'comment');
  return pieces;
}
