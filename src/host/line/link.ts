// The way to one module: its line, its address, and how long to wait for it.
import { Control, FIRST_CONTROL_OPCODE } from '../../protocol/control.js';
import type { Answer } from '../../protocol/frames.js';
import type { Instruction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import { addressSetBy } from '../effects.js';
import { decodeAnswer } from './classify-frame.js';
import type { HostLine } from './host-line.js';
import type { Peer } from './peer.js';

export interface Link {
  readonly line: HostLine;
  readonly peer: Peer;
  address: number;
  readonly timeoutMs: number;
  readonly retries: number;
}

/** Decodes the reply, and follows the module into and out of download mode, and to a new address. */
export function acceptReply(link: Link, command: Instruction, frame: Uint8Array): Answer {
  const { line, peer } = link;
  const answer = decodeAnswer(frame, command);
  const done = answer.status === Status.ok;
  if (answer.status === Status.stored) peer.downloading = true;
  else if (command.opcode === Control.startDownload) peer.downloading = done;
  else if (done && (command.opcode < FIRST_CONTROL_OPCODE || command.opcode === Control.endDownload)) {
    peer.downloading = false;
  }
  const newAddress = done ? addressSetBy(command, line.transport.can === true) : undefined;
  if (newAddress !== undefined) {
    line.peers.delete(link.address & 0xff);
    line.peers.set(newAddress & 0xff, peer);
    link.address = newAddress;
  }
  return answer;
}
