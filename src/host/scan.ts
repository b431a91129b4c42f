// Finding the modules on a line. Each address is asked once, and a reply counts whenever it comes.
import { letterAddress } from '../protocol/ascii.js';
import { Control, VersionType } from '../protocol/control.js';
import { decodeReply, encodeCommand, hasValidChecksum } from '../protocol/frames.js';
import { instruction } from '../protocol/instructions.js';
import { isErrorStatus } from '../protocol/status.js';
import { sleep, wallClock } from './clock.js';
import { ConnectionClosedError } from './errors.js';
import { ASCII_REPLY, asciiLine } from './line/ascii-mode.js';
import { Framer } from './line/framer.js';
import type { Transport } from './transport.js';

const QUESTION = instruction(Control.version, VersionType.number);
/** The addresses that have a letter. */
const LAST_LETTER = 26;
/** After the last question, for a slow reply: the telegram pause can be 255 ms. */
const STRAGGLER_MS = 300;

export interface Sighting {
  address: number;
  ascii: boolean;
  /** More than 1 where modules share the address. */
  replies: number;
}

interface SweepOptions {
  addresses: readonly number[];
  /** For each address. */
  waitMs: number;
  signal?: AbortSignal;
  onProgress?: (address: number, done: number) => void;
}

export async function sweep(
  transport: Transport,
  { addresses, waitMs, signal, onProgress }: SweepOptions,
): Promise<Sighting[]> {
  const clock = transport.clock ?? wallClock;
  const sightings = new Map<number, Sighting>();
  const asked = new Map<number, number>();
  const note = (byte: number, ascii: boolean): void => {
    // A CAN reply names only the low byte of its ID.
    const address = asked.get(byte) ?? byte;
    if (transport.can && !asked.has(byte)) return;
    sightings.set(address, { address, ascii, replies: (sightings.get(address)?.replies ?? 0) + 1 });
  };
  const framer = new Framer((frame) => {
    const { moduleAddress, status, opcode } = decodeReply(frame);
    const isReply = hasValidChecksum(frame) && opcode === QUESTION.opcode && !isErrorStatus(status);
    if (isReply) note(moduleAddress, false);
    return isReply;
  });
  let text = '';
  let closed = false;
  transport.listen({
    data(bytes) {
      framer.push(bytes);
      text += Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
      for (let found = ASCII_REPLY.exec(text); found?.[1]; found = ASCII_REPLY.exec(text)) {
        note(letterAddress(found[1]), true);
        text = text.slice(found.index + found[0].length);
      }
      text = text.slice(-32);
    },
    closed() {
      closed = true;
    },
  });
  const ask = async (bytes: Uint8Array, address: number): Promise<void> => {
    if (closed) throw new ConnectionClosedError(`the connection to ${transport.name} was closed by the other side`);
    asked.set(address & 0xff, address);
    transport.write(bytes, address);
    await sleep(clock, waitMs, signal);
  };

  for (const [done, address] of addresses.entries()) {
    onProgress?.(address, done);
    await ask(encodeCommand(address, QUESTION), address);
    if (!transport.can && address <= LAST_LETTER && !sightings.has(address))
      await ask(asciiLine(address, 'GAP 1'), address);
    // USB answers every address under the module's own, so there is no more to find.
    const [only] = sightings.values();
    if (only && sightings.size === 1 && done >= 3 && only.replies === done + 1) return [{ ...only, replies: 1 }];
  }
  await sleep(clock, STRAGGLER_MS, signal);
  return [...sightings.values()].sort((a, b) => a.address - b.address);
}
