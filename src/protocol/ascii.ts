// The ASCII interface: `AMVP ABS, 0, 50000` is answered with `BA 100 50000`. Its edge cases are assumed.
import { Control, RunType } from './control.js';
import type { Answer } from './frames.js';
import { type Instruction, instruction, instructionNamed, type OperandSpec } from './instructions.js';
import { Status } from './status.js';

/** In characters, with the address letter. The longest ordinary command has about 30. */
export const MAX_ASCII_LINE = 128;

const ADDRESS_BASE = 64;
const ACCEPTED = /^(RO[LR]|MST|MVP|(S|G|ST|RS)[AG]P|RFS|[SG]IO|[SGC]CO|UF[0-7])$/;

export type AsciiRequest =
  | { kind: 'command'; command: Instruction }
  /** `BIN`, which has no binary form. */
  | { kind: 'leave' }
  | { kind: 'refused'; status: number };

const WORDS = new Map<string, AsciiRequest>([
  ['BIN', { kind: 'leave' }],
  ['RUN', { kind: 'command', command: instruction(Control.run, RunType.fromAddress) }],
  ['STOP', { kind: 'command', command: instruction(Control.stop) }],
]);

/** One byte for each character, as the ASCII interface and SLCAN send text. */
export function textToBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** A is 1, B is 2, and so on through the character codes. */
export function addressLetter(address: number): string {
  return String.fromCharCode((ADDRESS_BASE + address) & 0xff);
}

export function letterAddress(letter: string): number {
  return (letter.charCodeAt(0) - ADDRESS_BASE) & 0xff;
}

function operandValue(text: string, { field, keywords }: OperandSpec): number | undefined {
  if (keywords && Object.hasOwn(keywords, text)) return keywords[text];
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  const value = Number(text);
  const [min, max] = field === 'value' ? [-(2 ** 31), 2 ** 32 - 1] : [0, 0xff];
  return value >= min && value <= max ? value | 0 : undefined;
}

/** Reads what stands between the address letter and the carriage return. */
export function parseAsciiRequest(text: string): AsciiRequest {
  const [, word = '', rest = ''] = /^(UF\d|[A-Z]*)\s*(.*)$/s.exec(text.trim().toUpperCase()) ?? [];
  const special = WORDS.get(word);
  if (special) return rest === '' ? special : { kind: 'refused', status: Status.badValue };
  const spec = ACCEPTED.test(word) ? instructionNamed(word) : undefined;
  if (!spec) return { kind: 'refused', status: Status.unknownInstruction };

  const written = rest === '' ? [] : rest.split(',').map((operand) => operand.trim());
  // As in binary, a value may be given to an instruction that has no use for one.
  const hasValue = spec.operands.some(({ field }) => field === 'value');
  const operands: readonly OperandSpec[] = hasValue ? spec.operands : [...spec.operands, { field: 'value', name: '' }];
  const fields = { type: 0, motor: 0, value: 0 };
  for (const [index, operand] of operands.entries()) {
    const value = operandValue(written[index] ?? (operand.keywords ? '' : '0'), operand);
    if (value === undefined) return { kind: 'refused', status: operand.keywords ? Status.badType : Status.badValue };
    fields[operand.field] = value;
  }
  if (written.length > operands.length) return { kind: 'refused', status: Status.badValue };
  return { kind: 'command', command: { opcode: spec.opcode, ...fields } };
}

export function formatAsciiReply(hostAddress: number, moduleAddress: number, { status, value }: Answer): string {
  return `${addressLetter(hostAddress)}${addressLetter(moduleAddress)} ${status} ${value | 0}\r`;
}
