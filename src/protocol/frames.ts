// The nine-byte frames of the serial line and USB. CAN carries bytes 1 to 7 of the same frames.
import { toHex } from '../text/hex.js';
import type { Instruction } from './instructions.js';

export const FRAME_BYTES = 9;
export const INSTRUCTION_BYTES = 7;

/** What a module answers, whatever carries it. */
export interface Answer {
  status: number;
  value: number;
  /** Command 136, type 0: the version text, which is sent in place of a reply frame. */
  text?: string;
  /** Command 134: the program cell, which is sent in place of a reply frame. */
  cell?: Instruction;
}

export interface Reply {
  hostAddress: number;
  moduleAddress: number;
  status: number;
  opcode: number;
  value: number;
}

/** The sum of the first `count` bytes, modulo 256. */
export function checksum(bytes: Uint8Array, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += bytes[i] ?? 0;
  return sum & 0xff;
}

export function hasValidChecksum(frame: Uint8Array): boolean {
  return checksum(frame, FRAME_BYTES - 1) === frame[FRAME_BYTES - 1];
}

export function writeInstruction(bytes: Uint8Array, offset: number, { opcode, type, motor, value }: Instruction): void {
  bytes[offset] = opcode;
  bytes[offset + 1] = type;
  bytes[offset + 2] = motor;
  for (let i = 0; i < 4; i++) bytes[offset + 3 + i] = value >> (24 - 8 * i);
}

export function readInstruction(bytes: Uint8Array, offset: number): Instruction {
  let value = 0;
  for (let i = 0; i < 4; i++) value = (value << 8) | (bytes[offset + 3 + i] ?? 0);
  return { opcode: bytes[offset] ?? 0, type: bytes[offset + 1] ?? 0, motor: bytes[offset + 2] ?? 0, value };
}

export function encodeCommand(address: number, command: Instruction): Uint8Array {
  const frame = new Uint8Array(FRAME_BYTES);
  frame[0] = address;
  writeInstruction(frame, 1, command);
  frame[FRAME_BYTES - 1] = checksum(frame, FRAME_BYTES - 1);
  return frame;
}

/** A reply has the layout of a command, with other meanings for its bytes. */
export function encodeReply({ hostAddress, moduleAddress, status, opcode, value }: Reply): Uint8Array {
  return encodeCommand(hostAddress, { opcode: moduleAddress, type: status, motor: opcode, value });
}

export function decodeReply(frame: Uint8Array): Reply {
  const { opcode: moduleAddress, type: status, motor: opcode, value } = readInstruction(frame, 1);
  return { hostAddress: frame[0] ?? 0, moduleAddress, status, opcode, value };
}

/** The frame that answers `opcode`, in the special layouts too. The version text has no checksum. */
export function encodeAnswer(hostAddress: number, moduleAddress: number, opcode: number, answer: Answer): Uint8Array {
  if (answer.cell) return encodeCommand(hostAddress, answer.cell);
  if (answer.text) return Uint8Array.of(hostAddress, ...Array.from(answer.text, (letter) => letter.charCodeAt(0)));
  return encodeReply({ hostAddress, moduleAddress, status: answer.status, opcode, value: answer.value });
}

/** `01 06 01 …`, as the manual prints frames. */
export function formatBytes(bytes: Uint8Array): string {
  return toHex(bytes, ' ');
}
