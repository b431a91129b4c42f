// SLCAN, the text protocol of serial CAN adapters: one command or frame a line, each ended by a carriage return.
import { fromHex, toHex } from '../text/hex.js';
import { CAN_DATA_BYTES, type CanFrame, MAX_EXTENDED_ID, MAX_STANDARD_ID } from './can.js';

/** The longest line of the protocol has 30 characters. */
export const MAX_SLCAN_LINE = 64;
/** Ends every line. Alone, it is the adapter's "done". */
export const SLCAN_END = '\r';
/** The adapter's refusal, which has no line end. */
export const SLCAN_REFUSAL = '\x07';

/** In bit/s, by the digit of the `S` command. */
// biome-ignore format: a table
export const SLCAN_BIT_RATES: readonly number[] = [
  10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000,
];

const FRAME = /^(?:[tr]([\da-fA-F]{3})|[TR]([\da-fA-F]{8}))(\d)([\da-fA-F]*)$/;
const TIMESTAMP_DIGITS = 4;

const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

/** A whole line, with its end. `timestampMs` is what an adapter adds after `Z1`. */
export function formatSlcanFrame({ id, extended, remote, data }: CanFrame, timestampMs?: number): string {
  const letter = remote ? 'r' : 't';
  const head = extended ? letter.toUpperCase() + hex(id, 8) : letter + hex(id, 3);
  const body = remote ? '' : toHex(data);
  const stamp = timestampMs === undefined ? '' : hex(timestampMs % 60_000, TIMESTAMP_DIGITS);
  return `${head}${data.length}${body}${stamp}${SLCAN_END}`;
}

/** Reads a line without its end, and drops a timestamp. Gives undefined for whatever is not a well-formed frame. */
export function parseSlcanFrame(line: string): CanFrame | undefined {
  const [, standardId, extendedId, lengthDigit, digits] = FRAME.exec(line) ?? [];
  if (digits === undefined) return undefined;
  const extended = extendedId !== undefined;
  const id = Number.parseInt(extendedId ?? standardId ?? '', 16);
  const length = Number(lengthDigit);
  const remote = /^r/i.test(line);
  const spare = digits.length - (remote ? 0 : 2 * length);
  if (id > (extended ? MAX_EXTENDED_ID : MAX_STANDARD_ID) || length > CAN_DATA_BYTES) return undefined;
  if (spare !== 0 && spare !== TIMESTAMP_DIGITS) return undefined;
  if (remote) return { id, extended, remote, data: new Uint8Array(length) };
  return { id, extended, data: fromHex(digits.slice(0, 2 * length)) };
}

/** Cuts a stream into lines, in either direction. */
export class SlcanLines {
  #line = '';

  /**
   * Gives a line, without its end, once this byte completes one. A refusal comes as a line of its own. A line above
   * the limit is cut to one character more than it, which no parser accepts.
   */
  take(byte: number): string | undefined {
    const character = String.fromCharCode(byte);
    if (character === SLCAN_END || character === SLCAN_REFUSAL) {
      const line = character === SLCAN_END ? this.#line : SLCAN_REFUSAL;
      this.#line = '';
      return line;
    }
    if (character !== '\n' && this.#line.length <= MAX_SLCAN_LINE) this.#line += character;
    return undefined;
  }
}
