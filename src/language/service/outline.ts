// The parts of a line as far as it has been typed, for highlighting and completion. A line may be half finished.
import { type Slot, slotsOf } from '../encode.js';
import { type Form, formNamed, labelsIn } from '../syntax/statement.js';
import { type Token, tokenize } from '../syntax/tokens.js';

export interface Outline {
  readonly labels: readonly Token[];
  /** What follows the labels, less the comment. */
  readonly code: readonly Token[];
  readonly comment?: Token;
  readonly isConstant: boolean;
  readonly form?: Form;
  /** The tokens between the commas. */
  readonly operands: readonly { slot: Slot | undefined; tokens: Token[] }[];
}

export function outline(line: string): Outline {
  const tokens = tokenize(line);
  const comment = tokens.at(-1)?.kind === 'comment' ? tokens.pop() : undefined;
  const labels = labelsIn(tokens);
  const code = tokens.slice(labels.length * 2);
  const isConstant = code[1]?.text === '=';
  const form = isConstant ? undefined : formNamed(code[0]?.text ?? '');
  const slots = form ? slotsOf(form) : [];
  const operands = [{ slot: slots[0], tokens: [] as Token[] }];
  for (const token of code.slice(1)) {
    if (token.text === ',') operands.push({ slot: slots[operands.length], tokens: [] });
    else operands.at(-1)?.tokens.push(token);
  }
  return { labels, code, comment, isConstant, form, operands };
}
