// Gets one command answered: fences where a reply could be mistaken, repeats what is safe to repeat, and gives up clearly.
import { Control, FIRST_CONTROL_OPCODE } from '../../protocol/control.js';
import { type Answer, decodeReply, encodeCommand } from '../../protocol/frames.js';
import { formatInstruction, type Instruction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import { addressSetBy, type Effect, effectOf, startsMotion } from '../effects.js';
import { AbortError, AsciiModeError, DuplicateAddressError, NoReplyError, OutcomeUnknownError } from '../errors.js';
import { answersInAscii } from './ascii-mode.js';
import type { Channel, Outcome } from './channel.js';
import { sameFrame } from './framer.js';
import type { CopyRule } from './ledger.js';
import { decodeAnswer, isTargetReached } from './match.js';
import type { Peer } from './peer.js';

/** Doubled replies in this many rounds in a row are two modules, not a fault of the line. */
const ROLL_CALL_ROUNDS = 3;
/** How long a stop command waits for its reply before the next one goes out regardless. */
const URGENT_TIMEOUT_MS = 100;

export const USB_ADDRESSING = 'Over USB, a module answers every address under its own';

/** The way to one module. */
export interface Link {
  readonly channel: Channel;
  readonly peer: Peer;
  address: number;
  readonly timeoutMs: number;
  readonly retries: number;
}

export interface Delivery {
  readonly signal?: AbortSignal;
  /** The count of full stops when the call began. A later stop cancels a command that would start the motor. */
  readonly stops?: number;
  /** The caller knows that the command can arrive twice without harm. */
  readonly repeatable?: boolean;
}

const PROBLEMS: Partial<Record<Outcome['kind'], string>> = {
  noise: '; what arrived was garbled, so check the baud rate and the wiring',
  doubtful: '; its replies did not agree',
  rejected: '; it reports bad checksums, so check the baud rate and the wiring',
};

/** One delivery. Its caller holds the module's turn. */
export class Courier {
  private failures = 0;

  constructor(
    private readonly link: Link,
    private readonly delivery: Delivery,
  ) {}

  async deliver(command: Instruction): Promise<Answer> {
    const { peer, channel } = this.link;
    const effect = this.effectOf(command);
    let witness: Uint8Array | undefined;
    let surplus = 0;
    for (;;) {
      if (peer.mayHaveRival) await this.rollCall();
      let onCopy = peer.ledger.plan(command, effect);
      while (onCopy === 'fence') {
        await this.fence();
        onCopy = peer.ledger.plan(command, effect);
      }
      if (witness && peer.surplus > surplus) peer.ledger.beWary();
      const { stops = peer.stops } = this.delivery;
      if (stops !== peer.stops && startsMotion(command)) throw new AbortError();

      const repeatable = effect === 'read' || effect === 'idempotent';
      const outcome = await this.attempt(command, onCopy, repeatable);
      const { kind, frame } = outcome;
      if (frame && (kind === 'answer' || sameFrame(frame, witness))) {
        if (effect === 'read' && peer.mayHaveRival) continue;
        this.overrule(witness, frame);
        return this.conclude(command, frame);
      }
      if (frame) {
        if (witness) await this.fail(outcome);
        this.overrule(witness, frame);
        [witness, surplus] = [frame, peer.surplus];
      } else if (outcome.stranger && (await this.answersAs(outcome.stranger))) {
        return this.conclude(command, outcome.stranger);
      } else if (repeatable) await this.fail(outcome);
      else {
        channel.assertOpen(this.link.address, `, and the outcome of ${formatInstruction(command)} is unknown`);
        throw await this.unknownOutcome(command);
      }
    }
  }

  /** Sends each at once, with no fence and no second try. Gives only answers that cannot be an earlier command's. */
  blurt(commands: readonly Instruction[]): Promise<(Answer | undefined)[]> {
    return this.link.channel.reserve(async () => {
      const answers: (Answer | undefined)[] = [];
      for (const command of commands) answers.push(await this.blurtOne(command));
      return answers;
    });
  }

  private async blurtOne(command: Instruction): Promise<Answer | undefined> {
    const { channel, peer, address, timeoutMs } = this.link;
    const onCopy = peer.ledger.plan(command, this.effectOf(command));
    const { kind, frame } = await channel.exchange({
      peer,
      address,
      command,
      frame: encodeCommand(address, command),
      onCopy: onCopy === 'fence' ? 'accept' : onCopy,
      timeoutMs: Math.min(timeoutMs, URGENT_TIMEOUT_MS),
      impatient: true,
      reserved: true,
      onAnswer: (reply) =>
        onCopy === 'fence' ? peer.ledger.owe(command.opcode) : peer.ledger.answered(command, reply),
    });
    return frame && kind === 'answer' && onCopy !== 'fence' ? this.conclude(command, frame) : undefined;
  }

  private effectOf(command: Instruction): Effect {
    const effect = effectOf(command, this.link.peer.downloading === true);
    return effect === 'once' && this.delivery.repeatable ? 'idempotent' : effect;
  }

  private attempt(command: Instruction, onCopy: CopyRule, impatient: boolean, isFence = false): Promise<Outcome> {
    const { channel, peer, address, timeoutMs } = this.link;
    const { ledger } = peer;
    // From here on the module may be storing instructions, whether or not it says so.
    if (command.opcode === Control.startDownload) peer.downloading = true;
    const newAddress = addressSetBy(command, channel.transport.can === true);
    return channel.exchange({
      peer,
      address,
      command,
      frame: encodeCommand(address, command),
      onCopy,
      newAddress: newAddress === undefined ? undefined : newAddress & 0xff,
      timeoutMs,
      impatient,
      signal: this.delivery.signal,
      onAnswer: (frame) => {
        if (isFence) ledger.fenceAnswered(command.opcode, frame);
        else ledger.answered(command, frame);
        if (command.opcode !== Control.readCell) peer.hostAddress = frame[0];
      },
    });
  }

  private conclude(command: Instruction, frame: Uint8Array): Answer {
    const { channel, peer } = this.link;
    const answer = decodeAnswer(frame, command);
    const done = answer.status === Status.ok;
    if (answer.status === Status.stored) peer.downloading = true;
    else if (command.opcode === Control.startDownload) peer.downloading = done;
    else if (done && (command.opcode < FIRST_CONTROL_OPCODE || command.opcode === Control.endDownload)) {
      peer.downloading = false;
    }
    const newAddress = done ? addressSetBy(command, channel.transport.can === true) : undefined;
    if (newAddress !== undefined) {
      channel.peers.delete(this.link.address & 0xff);
      channel.peers.set(newAddress & 0xff, peer);
      this.link.address = newAddress;
    }
    return answer;
  }

  /** A frame that was held as a possible cell and proved not to be one may have been the message it looked like. */
  private overrule(witness: Uint8Array | undefined, frame: Uint8Array): void {
    if (!witness || sameFrame(witness, frame)) return;
    const reply = decodeReply(witness);
    const sender = this.link.channel.peers.get(reply.moduleAddress);
    if (sender && isTargetReached(reply)) this.link.channel.announceTargetReached(sender);
  }

  /** Resolves with a reply to a fence. */
  private async fence(): Promise<Uint8Array> {
    for (;;) {
      const outcome = await this.attempt(this.link.peer.ledger.nextFence(), 'accept', true, true);
      if (outcome.frame) return outcome.frame;
      if (outcome.stranger && (await this.answersAs(outcome.stranger))) return outcome.stranger;
      await this.fail(outcome);
    }
  }

  /** Over USB a module answers any address, under its own. A second reply from there tells that from a stray frame. */
  private async answersAs(stranger: Uint8Array): Promise<boolean> {
    const { channel, peer } = this.link;
    const { moduleAddress } = decodeReply(stranger);
    if (channel.transport.can || peer.ledger.last || channel.peers.has(moduleAddress)) return false;
    channel.peers.set(moduleAddress, peer);
    let confirmed = false;
    try {
      const { frame } = await this.attempt(peer.ledger.nextFence(), 'accept', true, true);
      confirmed = frame !== undefined && decodeReply(frame).moduleAddress === moduleAddress;
      if (confirmed) this.link.address = peer.ownAddress = moduleAddress;
      return confirmed;
    } finally {
      if (!confirmed) channel.peers.delete(moduleAddress);
    }
  }

  private async rollCall(): Promise<void> {
    const { channel, peer, address } = this.link;
    for (let round = 0; round < ROLL_CALL_ROUNDS; round++) {
      const { surplus } = peer;
      await this.fence();
      await this.fence();
      if (peer.surplus === surplus) {
        peer.mayHaveRival = false;
        return;
      }
    }
    throw new DuplicateAddressError(
      `duplicate replies: two modules answer to ${channel.where(address)}. Connect one at a time, and give each its own`,
    );
  }

  /** Counts a failed attempt, and throws unless another is due. */
  private async fail({ kind, answeredBy }: Outcome): Promise<void> {
    const { channel, peer, address, timeoutMs, retries } = this.link;
    const { signal, stops } = this.delivery;
    channel.assertOpen(address);
    if (signal?.aborted) throw new AbortError(signal);
    if (stops !== undefined && peer.stopsWaiting > 0) throw new AbortError();
    if (++this.failures <= retries) return;
    const obstacle = channel.transport.explainSilence?.();
    if (obstacle) throw new NoReplyError(obstacle);
    const where = channel.where(address);
    if (await answersInAscii(this.link)) throw new AsciiModeError(`the module at ${where} is in ASCII mode`);
    const tries = this.failures === 1 ? '' : `, in ${this.failures} tries`;
    const onUsb = answeredBy !== undefined && !channel.transport.can;
    const problem = onUsb ? `; address ${answeredBy} answered instead. ${USB_ADDRESSING}` : (PROBLEMS[kind] ?? '');
    throw new NoReplyError(`no reply from ${where} within ${timeoutMs} ms${tries}${problem}`);
  }

  /** Finds out first whether the module is there at all, since ASCII mode would explain the silence. */
  private async unknownOutcome(command: Instruction): Promise<Error> {
    const { channel, peer, address } = this.link;
    this.failures++;
    let cause: unknown;
    try {
      if (!this.delivery.signal?.aborted && peer.stopsWaiting === 0) await this.fence();
    } catch (error) {
      if (error instanceof AsciiModeError) return error;
      cause = error;
    }
    const silent = cause instanceof NoReplyError ? ` Other commands fail too: ${cause.message}.` : '';
    return new OutcomeUnknownError(
      `no reply to ${formatInstruction(command)} from ${channel.where(address)}, so its outcome is unknown. ` +
        `It was sent once and is not safe to repeat.${silent}`,
      { cause },
    );
  }
}
