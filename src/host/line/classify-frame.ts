// Says what nine bytes from the line are, given the command that waits for its reply.
import { Control, VersionType } from '../../protocol/control.js';
import { type Answer, decodeReply, hasValidChecksum, type Reply, readInstruction } from '../../protocol/frames.js';
import type { Instruction } from '../../protocol/instructions.js';
import { isErrorStatus, STATUS_TEXT, Status } from '../../protocol/status.js';
import { sameFrame } from './framer.js';
import type { Peer } from './peer.js';
import type { OnSameReply } from './reply-tracker.js';

/** By the address byte of their replies. */
type Peers = ReadonlyMap<number, Peer>;

export interface SentCommand {
  readonly peer: Peer;
  readonly address: number;
  readonly command: Instruction;
  readonly frame: Uint8Array;
  readonly onSameReply: OnSameReply;
  /** The address that the command gives the module, from which the reply may already come. */
  readonly newAddress?: number;
}

/**
 * - `unconfirmed` may be the answer, and is believed if it comes again after a sync.
 * - `extra` is a late or repeated reply.
 * - `rejected` says that a command arrived damaged, but not which.
 * - `foreign` is well formed and for somebody else.
 */
export type FrameKind = 'answer' | 'unconfirmed' | 'extra' | 'targetReached' | 'rejected' | 'foreign' | 'noise';

export function isTargetReached({ status, opcode }: Reply): boolean {
  return status === Status.targetReached && opcode === Control.reportTargetReached;
}

export function wantsText({ opcode, type }: Instruction): boolean {
  return opcode === Control.version && type === VersionType.text;
}

export function isText(characters: Uint8Array): boolean {
  return characters.every((code) => code >= 0x20 && code < 0x7f);
}

const isRejection = ({ status, opcode }: Reply): boolean => status === Status.badChecksum && opcode === 0;

/** A refusal has the normal layout. A cell would have to be a jumble, such as ROR for motor 134, to look the same. */
function refusesCell(reply: Reply, { value }: Instruction): boolean {
  return reply.opcode === Control.readCell && isErrorStatus(reply.status) && [value, 0].includes(reply.value);
}

/** A cell names neither module nor command, so it can only be told by what else it could be. */
function classifyCell(frame: Uint8Array, aligned: boolean, sent: SentCommand, peers: Peers): FrameKind {
  const reply = decodeReply(frame);
  const { peer, command } = sent;
  if (peers.get(reply.moduleAddress) === peer && !isTargetReached(reply)) {
    if (refusesCell(reply, command)) return 'answer';
    if (peer.replies.expects(reply.opcode)) return 'extra';
  }
  if (peer.hostAddress !== undefined && reply.hostAddress !== peer.hostAddress) return 'noise';
  const likeReply = reply.status === Status.ok || reply.status === Status.stored;
  if (!aligned || likeReply || isTargetReached(reply) || isRejection(reply)) return 'unconfirmed';
  for (const other of peers.values()) {
    if (other !== peer && other.replies.mayHaveSent(frame)) return 'unconfirmed';
  }
  return 'answer';
}

/** `aligned` is false while the framer slides through noise, where one window in 256 has a valid checksum. */
export function classifyFrame(
  frame: Uint8Array,
  aligned: boolean,
  sent: SentCommand | undefined,
  peers: Peers,
): FrameKind {
  const hostAddress = sent?.peer.hostAddress;
  // The version text has no checksum.
  if (sent && wantsText(sent.command) && isText(frame.subarray(1))) {
    if (frame[0] === hostAddress || (aligned && hostAddress === undefined)) return 'unconfirmed';
  }
  if (!hasValidChecksum(frame)) return 'noise';
  const reply = decodeReply(frame);
  const sender = peers.get(reply.moduleAddress);
  if (sent) {
    const { peer, command, onSameReply } = sent;
    // Some RS485 adapters hear their own transmitter.
    if (sameFrame(frame, sent.frame)) return 'foreign';
    if (sameFrame(frame, peer.replies.last) && onSameReply !== 'accept')
      return onSameReply === 'confirm' ? 'unconfirmed' : 'extra';
    if (command.opcode === Control.readCell) {
      if (aligned || reply.hostAddress === hostAddress) return classifyCell(frame, aligned, sent, peers);
    } else if (reply.opcode === command.opcode && !isTargetReached(reply)) {
      const isPlausible = aligned || (reply.status in STATUS_TEXT && reply.hostAddress === (hostAddress ?? frame[0]));
      if (isPlausible && (sender === peer || reply.moduleAddress === sent.newAddress)) return 'answer';
    }
  }
  if (sender) {
    if (isTargetReached(reply)) return 'targetReached';
    if (isRejection(reply)) return 'rejected';
    if (sender.replies.expects(reply.opcode)) return 'extra';
  }
  return aligned ? 'foreign' : 'noise';
}

/** Decodes by the command, since two replies have layouts of their own. */
export function decodeAnswer(frame: Uint8Array, command: Instruction): Answer {
  if (wantsText(command) && isText(frame.subarray(1))) {
    return { status: Status.ok, value: 0, text: String.fromCharCode(...frame.subarray(1)).trimEnd() };
  }
  const reply = decodeReply(frame);
  if (command.opcode === Control.readCell && !refusesCell(reply, command)) {
    const cell = readInstruction(frame, 1);
    return { status: Status.ok, value: cell.value, cell };
  }
  return { status: reply.status, value: reply.value };
}
