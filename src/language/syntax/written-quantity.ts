// A number with a unit, such as `5mm`. TMCL has no units, so in a source this is always a mistake.
import { InputError } from '../../text/input-error.js';
import { parseQuantityOf } from '../../text/quantity.js';
import { Mistake } from './problems.js';
import { numberValue, type Span, type Token } from './tokens.js';

// biome-ignore format: a table
const DIMENSIONS = [
  'length', 'angle', 'speed', 'linearSpeed', 'acceleration', 'linearAcceleration', 'current', 'time',
] as const;

export type Dimension = (typeof DIMENSIONS)[number];

export interface WrittenQuantity extends Span {
  /** As written, without blanks. */
  readonly text: string;
  /** In the base unit of its dimension. */
  readonly value: number;
  readonly dimension: Dimension;
}

/** As in `-5 mm/s^2`. */
const MAX_TOKENS = 7;
/** With a blank between the tokens, so that `1 2mm` is not taken for 12mm. */
const SHAPE = /^([-+] )?[\d.]+ ?(°|[a-zμ]+|µ [a-z])( \/ [a-z]+(2| ²| \^ 2)?)?$/i;

/** A quick test that nearly every line without a mistake fails. */
export function mayEndInUnit(tokens: readonly Token[]): boolean {
  return tokens.some(({ kind, text }, at) => {
    const next = tokens[at + 1]?.kind;
    return kind === 'number' && (next === 'name' || next === 'stray' || numberValue(text) === undefined);
  });
}

/** The quantity, if these tokens are one and nothing else. */
export function quantityOf(tokens: readonly Token[]): WrittenQuantity | undefined {
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last || tokens.length > MAX_TOKENS) return undefined;
  if (!SHAPE.test(tokens.map((token) => token.text).join(' '))) return undefined;
  const text = tokens.map((token) => token.text).join('');
  try {
    return { start: first.start, end: last.end, text, ...parseQuantityOf(text, DIMENSIONS) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export const PLAIN_NUMBER = 'a value in TMCL is a plain number, with no unit';

export function quantityMistake(quantity: Span): Mistake {
  const help = "write it in the module's own units, such as microsteps, or ticks of 10 ms";
  return new Mistake(quantity, 'bad-number', PLAIN_NUMBER, help);
}
