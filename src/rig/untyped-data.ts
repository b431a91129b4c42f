// Looking at data that came from YAML, JSON or a caller, before its type is known.
import { clip } from '../text/diagnostic.js';

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The hyphens, dashes and minus signs of typeset text, for a character class. */
export const DASHES = '\u2010-\u2015\u2212\ufe63\uff0d';
const DASH = new RegExp(`[${DASHES}]`, 'g');

/** YAML takes a number that was pasted with a typographic minus for text. This gives the number, or else the value. */
export function withPlainMinus(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const plain = value.replace(DASH, '-');
  return plain !== value && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : value;
}

export const CUT_AT_COMMA = 'inside { }, a comma ends the command: put it in quotes';

/** YAML reads `{ send: GAP 1, 0 }` as the text `GAP 1` and a key `0` with no value. */
export function isCutAtComma(mapping: Record<string, unknown>): boolean {
  return Object.entries(mapping).some(([key, value]) => value === null && /^-?\d/.test(key.replace(DASH, '-')));
}

/** A value as a message quotes it. */
export function describeInput(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  if (isMapping(value)) return 'keys and values';
  return typeof value === 'string' ? `"${clip(value)}"` : String(value);
}
