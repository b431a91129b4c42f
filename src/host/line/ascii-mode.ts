// A module in ASCII mode ignores frames, and so seems dead. One line of text tells the two apart.
import { addressLetter, textToBytes } from '../../protocol/ascii.js';
import { FRAME_BYTES, hasValidChecksum } from '../../protocol/frames.js';
import { NoReplyError } from '../errors.js';
import type { Link } from './link.js';

/** Such as `BA 100 0`. An error status shows the mode just as well. */
export const ASCII_REPLY = /[^\r]([^\r]) \d{1,3} -?\d+\r/;

/**
 * The first carriage return ends whatever our frames left in the module's line buffer. To a module in binary mode the
 * text is exactly one frame with a bad checksum, so it neither acts on it nor falls out of step.
 */
export function asciiLine(address: number, command: 'GAP 1' | 'BIN'): Uint8Array {
  const body = `${addressLetter(address)}${command}`.padEnd(FRAME_BYTES - 2);
  const bytes = textToBytes(`\r${body}\r`);
  return hasValidChecksum(bytes) ? textToBytes(`\r${body.slice(0, -1)}\n\r`) : bytes;
}

async function sendAscii({ line, address, timeoutMs }: Link, command: 'GAP 1' | 'BIN'): Promise<boolean> {
  if (line.transport.can) return false;
  const isReply = (heard: string): boolean => ASCII_REPLY.test(heard);
  return isReply(await line.exchangeText(address, asciiLine(address, command), timeoutMs, isReply));
}

export function answersInAscii(link: Link): Promise<boolean> {
  return sendAscii(link, 'GAP 1');
}

/** The caller holds the module's mutex. */
export async function leaveAscii(link: Link): Promise<void> {
  if (await sendAscii(link, 'BIN')) return;
  throw new NoReplyError(`no reply in ASCII from ${link.line.where(link.address)} within ${link.timeoutMs} ms`);
}
