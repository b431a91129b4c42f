// TMCL on CAN: bytes 1 to 7 of the serial frames, with the identifier in place of the address and no checksum.
import { type Answer, encodeAnswer, INSTRUCTION_BYTES, writeInstruction } from './frames.js';
import type { Instruction } from './instructions.js';

export const CAN_DATA_BYTES = 8;
export const MAX_STANDARD_ID = 0x7ff;
export const MAX_EXTENDED_ID = 0x1fff_ffff;

export interface CanFrame {
  id: number;
  /** The identifier has 29 bits, not 11. */
  extended: boolean;
  /** A request for data. It carries none, so `data` is zeros of the length asked for. */
  remote?: boolean;
  data: Uint8Array;
}

/** Whether the frame has the size of a command or a reply. `readInstruction(data, 0)` then reads it. */
export function carriesTmcl({ remote, data }: CanFrame): boolean {
  return !remote && data.length >= INSTRUCTION_BYTES;
}

/** Only a command of 8 bytes gets the last character of the version text. */
export function encodeCanCommand(id: number, command: Instruction, length = CAN_DATA_BYTES): CanFrame {
  const data = new Uint8Array(length);
  writeInstruction(data, 0, command);
  return { id, extended: id > MAX_STANDARD_ID, data };
}

/** The data of a reply, which is as long as its command. An eighth byte is 0, except in the version text. */
export function encodeCanAnswer(canId: number, opcode: number, answer: Answer, length: number): Uint8Array {
  const data = encodeAnswer(0, canId & 0xff, opcode, answer).slice(1, 1 + length);
  return answer.text ? data : data.fill(0, INSTRUCTION_BYTES);
}

/** The frame's time on the bus in bits, with the gap after it and without stuff bits. */
export function canFrameBits({ extended, data }: CanFrame): number {
  return (extended ? 67 : 47) + 8 * data.length;
}
