// Which replies may still come from one module.
//
// TMCL has no sequence numbers: only the opcode ties a reply to its command. But replies keep their order, so a reply
// whose opcode was not owed before proves that all earlier ones have come or never will. A fence is a harmless
// command sent for that proof. Two kinds take turns, as in the alternating bit protocol, so that the late reply to
// one fence cannot pass for the next. Both are control commands, which a module in download mode does not store.
import { Control, StatusType, VersionType } from '../../protocol/control.js';
import { readInstruction } from '../../protocol/frames.js';
import { type Instruction, instruction, Opcode, sameInstruction } from '../../protocol/instructions.js';
import type { Effect } from '../effects.js';
import type { FenceFirst } from '../transport.js';
import { sameFrame } from './framer.js';

const FENCES = [
  instruction(Control.version, VersionType.number),
  instruction(Control.applicationStatus, StatusType.state),
] as const;

/** For this many replies after a duplicate that came late, a repeated command gets no benefit of the doubt. */
const WARY_REPLIES = 1000;

/** How to take a frame that equals the previous reply byte for byte, and so may be its duplicate. */
export type CopyRule = 'accept' | 'doubt' | 'discard';

export class Ledger {
  /** The last reply that was taken. */
  last: Uint8Array | undefined;
  /** Something went wrong since the last fence. */
  disturbed = false;
  /**
   * What may still come. `settled`: a duplicate of `last`. `repeating`: replies to the last command, which was sent
   * twice and got equal replies. `fenced`: replies to the last fence. `open`: anything in `owed`.
   */
  state: 'settled' | 'repeating' | 'fenced' | 'open' = 'settled';
  /** Opcodes, oldest first. The first is that of `last`. */
  private owed: number[] = [];
  private lastCommand: Instruction | undefined;
  private wary = 0;
  /** An earlier program may have left a fence unanswered too, so it takes one of each kind to get past its replies. */
  private firstFences: number;

  constructor(private readonly fenceFirst: FenceFirst | undefined) {
    this.firstFences = fenceFirst ? FENCES.length : 0;
  }

  owes(opcode: number): boolean {
    return this.owed.includes(opcode);
  }

  /** How the command can go out now; `fence` if its reply could not be told from an earlier one. */
  plan(command: Instruction, effect: Effect): CopyRule | 'fence' {
    if (this.disturbed || this.state === 'open') return 'fence';
    const reads = effect === 'read' || (effect === 'consuming' && command.opcode !== Opcode.MVP);
    if (this.firstFences > 0 && (this.fenceFirst === 'all' || reads)) return 'fence';
    if (this.owed[0] !== command.opcode) return 'discard';
    if (this.state === 'fenced' || effect === 'consuming') return 'fence';
    // Polling: the reply to the call before answers the same question, and checking each would triple the traffic.
    if (this.wary === 0 && this.lastCommand && sameInstruction(command, this.lastCommand)) return 'accept';
    if (this.state === 'repeating') return 'fence';
    if (effect === 'read') return 'doubt';
    return this.last && readInstruction(this.last, 1).value === command.value ? 'fence' : 'discard';
  }

  answered(command: Instruction, frame: Uint8Array): void {
    const again = this.owed[0] === command.opcode;
    // After one reply that may have been a duplicate, every later one may be a call behind.
    const behind = again && (this.state === 'repeating' || sameFrame(frame, this.last));
    if (!again) this.owed = [command.opcode];
    this.state = behind ? 'repeating' : 'settled';
    this.last = frame;
    this.lastCommand = command;
    if (this.wary > 0) this.wary--;
  }

  /** The command went out, and its reply may come at any time. */
  owe(opcode: number): void {
    if (this.owed.at(-1) !== opcode) this.owed.push(opcode);
    this.state = 'open';
  }

  /** The kind that is not owed, or else the one whose reply proves more. */
  nextFence(): Instruction {
    const [first, second] = FENCES;
    if (!this.owes(first.opcode)) return first;
    if (!this.owes(second.opcode)) return second;
    return this.owed.indexOf(first.opcode) > this.owed.indexOf(second.opcode) ? first : second;
  }

  /** The reply may be that to the oldest fence of its kind, so only what was owed before that one is written off. */
  fenceAnswered(opcode: number, frame: Uint8Array): void {
    this.owe(opcode);
    this.owed = this.owed.slice(this.owed.indexOf(opcode));
    this.last = frame;
    this.lastCommand = undefined;
    this.disturbed = false;
    if (this.firstFences > 0) this.firstFences--;
    if (this.owed.length === 1) this.state = 'fenced';
  }

  /** A second reply that differs from the first is no duplicate, so another module must have sent it. */
  isRivalReply(frame: Uint8Array): boolean {
    return this.state === 'settled' && !sameFrame(frame, this.last);
  }

  beWary(): void {
    this.wary = WARY_REPLIES;
  }
}
