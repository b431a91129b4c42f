// The host's end of a line: one frame out and one reply back at a time, and the sorting of all else that arrives.
import { Control } from '../../protocol/control.js';
import { decodeReply } from '../../protocol/frames.js';
import { type Clock, sleep, wallClock } from '../clock.js';
import { ConnectionClosedError } from '../errors.js';
import type { Transport } from '../transport.js';
import { classifyFrame, type FrameKind, type SentCommand } from './classify-frame.js';
import { Framer } from './framer.js';
import { Mutex } from './mutex.js';
import { Peer } from './peer.js';

/** Silence this long ends a drain: two frames at 9600 baud, and more than a USB adapter holds bytes back. */
const QUIET_MS = 20;
/** What an aborted call still waits for its reply, so that the next command does not talk into it. */
const ABORT_GRACE_MS = 50;
const MAX_HEARD = 256;

/** Something that the line met and coped with. */
export type Anomaly = 'timeout' | 'noise' | 'late' | 'duplicate' | 'rejected';

interface Attempt extends SentCommand {
  readonly timeoutMs: number;
  /** Give up soon after noise, rather than hope for a reply behind it. */
  readonly endsOnNoise: boolean;
  /** The command may have no reply, so a timeout is no fault of the line. */
  readonly mayBeSilent?: boolean;
  /** The caller has reserved the line. */
  readonly reserved?: boolean;
  readonly signal?: AbortSignal;
  /** Updates the reply tracker at once, since a duplicate may follow in the same piece of input. */
  onAnswer(frame: Uint8Array): void;
}

export interface Outcome {
  kind: 'answer' | 'unconfirmed' | 'timeout' | 'noise' | 'rejected';
  frame?: Uint8Array;
  /** A reply with the right opcode from an address that nobody asked. */
  fromUnknownAddress?: Uint8Array;
  /** The address of a known module from which a reply with the right opcode came instead. */
  answeredBy?: number;
}

interface Pending {
  readonly attempt: Attempt;
  readonly outcome: Outcome;
  cancelTimer(): void;
  resolve(outcome: Outcome): void;
}

export class HostLine {
  readonly clock: Clock;
  /** By the address byte of their replies. */
  readonly peers = new Map<number, Peer>();
  private readonly mutex = new Mutex();
  private readonly framer = new Framer((frame) => this.take(frame));
  private pending: Pending | undefined;
  private textListener: ((bytes: Uint8Array) => void) | undefined;
  private mustDrain = false;
  private bytesHeard = 0;
  private lastTargetReached: { peer: Peer; mask: number; atMs: number } | undefined;
  private closedBy: string | undefined;

  constructor(
    readonly transport: Transport,
    private readonly onAnomaly?: (anomaly: Anomaly) => void,
  ) {
    this.clock = transport.clock ?? wallClock;
    transport.listen({
      data: (bytes) => {
        this.bytesHeard += bytes.length;
        if (this.textListener) this.textListener(bytes);
        else this.framer.push(bytes);
      },
      closed: (cause) => this.end(`was closed by the other side${cause ? ` (${cause})` : ''}`),
    });
  }

  /** Whether any byte has ever come. */
  get hasHeard(): boolean {
    return this.bytesHeard > 0;
  }

  peerAt(address: number): Peer {
    const peer = this.peers.get(address & 0xff) ?? new Peer(this.transport);
    this.peers.set(address & 0xff, peer);
    return peer;
  }

  where(address: number): string {
    return `${this.transport.can ? 'CAN ID' : 'address'} ${address} on ${this.transport.name}`;
  }

  assertOpen(address: number, note = ''): void {
    if (this.closedBy)
      throw new ConnectionClosedError(`the connection to ${this.where(address)} ${this.closedBy}${note}`);
  }

  async close(): Promise<void> {
    this.end('is closed');
    await this.transport.close();
  }

  async exchange(attempt: Attempt): Promise<Outcome> {
    const { signal } = attempt;
    const locking = attempt.reserved ? undefined : this.mutex.lock(false, signal);
    if (locking) await locking;
    const abort = signal && ((): void => this.expireIn(ABORT_GRACE_MS));
    try {
      if (this.mustDrain || this.framer.midFrame) await this.drain(attempt.timeoutMs, signal);
      this.assertOpen(attempt.address);
      if (abort) signal.addEventListener('abort', abort);
      return await new Promise<Outcome>((resolve) => {
        const cancelTimer = this.clock.after(attempt.timeoutMs, this.expire);
        this.pending = { attempt, outcome: { kind: 'timeout' }, cancelTimer, resolve };
        this.transport.write(attempt.frame, attempt.address);
      });
    } finally {
      if (abort) signal.removeEventListener('abort', abort);
      if (!attempt.reserved) this.mutex.unlock();
    }
  }

  /** Goes before all other modules' commands, and lets none in between until `work` is done. */
  async reserve<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.mutex.lock(true);
    return work().finally(() => this.mutex.unlock());
  }

  /** Sends bytes that are no command. Gives what comes back, a character a byte, once it is enough or time is up. */
  async exchangeText(
    address: number,
    bytes: Uint8Array,
    ms: number,
    isEnough: (heard: string) => boolean,
  ): Promise<string> {
    await this.mutex.lock();
    try {
      this.assertOpen(address);
      return await new Promise<string>((resolve) => {
        let heard = '';
        const cancel = this.clock.after(ms, () => resolve(heard));
        this.textListener = (more) => {
          heard = heard.slice(-MAX_HEARD) + Array.from(more, (byte) => String.fromCharCode(byte)).join('');
          if (!isEnough(heard)) return;
          cancel();
          resolve(heard);
        };
        this.transport.write(bytes, address);
      });
    } finally {
      this.textListener = undefined;
      this.mustDrain = true;
      this.mutex.unlock();
    }
  }

  /** `mask` has a bit for each axis that has arrived. A module with one axis may send any value. */
  announceTargetReached(peer: Peer, mask: number): void {
    const atMs = this.clock.nowMs();
    const last = this.lastTargetReached;
    const duplicate = last?.peer === peer && last.mask === mask && atMs - last.atMs < QUIET_MS;
    this.lastTargetReached = { peer, mask, atMs };
    if (duplicate) return;
    for (const [listener, axis] of peer.targetReachedListeners) {
      // Later, so that a listener that throws cannot tear the framing.
      if (peer.profile?.axes === 1 || mask & (1 << axis)) queueMicrotask(listener);
    }
  }

  private async drain(maxMs: number, signal?: AbortSignal): Promise<void> {
    let heard = -1;
    for (let waitedMs = 0; heard !== this.bytesHeard && waitedMs < maxMs; waitedMs += QUIET_MS) {
      heard = this.bytesHeard;
      await sleep(this.clock, QUIET_MS, signal);
    }
    this.framer.reset();
    this.mustDrain = false;
  }

  private take(frame: Uint8Array): boolean {
    const { pending } = this;
    const kind = classifyFrame(frame, this.framer.aligned, pending?.attempt, this.peers);
    if (pending && (kind === 'answer' || kind === 'unconfirmed')) {
      const copy = frame.slice();
      this.lastTargetReached = undefined;
      if (kind === 'answer') pending.attempt.onAnswer(copy);
      this.finish({ kind, frame: copy });
    } else if (kind === 'noise') this.noteNoise();
    else this.noteUnasked(kind, frame);
    return kind !== 'noise';
  }

  private noteNoise(): void {
    const { pending } = this;
    if (this.framer.aligned) this.onAnomaly?.('noise');
    this.mustDrain = true;
    for (const peer of this.peers.values()) peer.replies.needsSync = true;
    if (!pending || pending.outcome.kind === 'noise') return;
    pending.outcome.kind = 'noise';
    if (pending.attempt.endsOnNoise) this.expireIn(QUIET_MS);
  }

  private noteUnasked(kind: FrameKind, frame: Uint8Array): void {
    const { pending } = this;
    const { moduleAddress, opcode } = decodeReply(frame);
    const sender = this.peers.get(moduleAddress);
    if (pending && sender && sender !== pending.attempt.peer && opcode === pending.attempt.command.opcode) {
      pending.outcome.answeredBy = moduleAddress;
    }
    if (kind === 'extra') {
      // A repeated cell names no module.
      const peer = sender?.replies.expects(opcode) ? sender : pending?.attempt.peer;
      const anomaly = peer?.replies.noteExtraReply(frame, pending !== undefined);
      this.mustDrain ||= anomaly === 'duplicate';
      if (anomaly) this.onAnomaly?.(anomaly);
    } else if (kind === 'targetReached' && sender) this.announceTargetReached(sender, decodeReply(frame).value);
    else if (kind === 'rejected') {
      // The timeout is still waited out: that silence is what puts the module's receiver back in step.
      if (pending) pending.outcome.kind = 'rejected';
      this.onAnomaly?.('rejected');
    } else if (pending && !sender && opcode === pending.attempt.command.opcode && opcode !== Control.readCell) {
      pending.outcome.fromUnknownAddress = frame.slice();
    }
  }

  private expireIn(ms: number): void {
    const { pending } = this;
    if (!pending) return;
    const cancelTimeout = pending.cancelTimer;
    const cancelSooner = this.clock.after(ms, this.expire);
    pending.cancelTimer = () => {
      cancelTimeout();
      cancelSooner();
    };
  }

  private readonly expire = (): void => {
    if (!this.pending) return;
    const { outcome, attempt } = this.pending;
    if (outcome.kind === 'timeout' && this.framer.midFrame) outcome.kind = 'noise';
    if (outcome.kind === 'timeout' && !attempt.mayBeSilent) this.onAnomaly?.('timeout');
    this.finish(outcome);
  };

  private finish(outcome: Outcome): void {
    const { pending } = this;
    if (!pending) return;
    this.pending = undefined;
    pending.cancelTimer();
    if (outcome.kind !== 'answer') pending.attempt.peer.replies.noteUnanswered(pending.attempt.command);
    pending.resolve(outcome);
  }

  private end(how: string): void {
    this.closedBy ??= how;
    this.finish({ kind: 'timeout' });
  }
}
