// The interrupt controller and its three timers. Bit n of each mask is the nth source in order of priority.
import { Edge } from '../../profile/global-parameters.js';
import type { Profile } from '../../profile/profile.js';
import { NEVER } from '../api.js';
import type { Clock } from '../clock.js';
import { overwrite } from '../copy-state.js';
import type { DiagnosticLog } from '../diagnostic-log.js';

/** The timers are interrupts 0 to 2, and so also the first three sources. */
const TIMERS = 3;
/** The bits of a mask. */
const MAX_SOURCES = 32;
const sourceOf = (bit: number): number => 31 - Math.clz32(bit);

class InterruptsState {
  master = false;
  enabled = 0;
  pending = 0;
  vectored = 0;
  vectors: number[] = Array(MAX_SOURCES).fill(0);
  /** Bank 3: a period in ms, or the edges. */
  settings: number[] = Array(MAX_SOURCES).fill(0);
  /** Each timer's next tick; it is left behind while nothing could come of it. */
  ticksUs = Array.from({ length: TIMERS }, () => NEVER);
  nextUs = NEVER;
}

export class Interrupts {
  readonly state = new InterruptsState();
  /** By interrupt number: its bit, or 0 for one that the module lacks. */
  private readonly bits = new Int32Array(256);

  constructor(
    private readonly profile: Profile,
    private readonly clock: Clock,
    private readonly log: DiagnosticLog,
  ) {
    if (profile.interrupts.length > MAX_SOURCES) throw new RangeError(`more than ${MAX_SOURCES} interrupt sources`);
    for (const [source, { number }] of profile.interrupts.entries()) this.bits[number] = 1 << source;
  }

  powerUp(): void {
    overwrite(this.state, new InterruptsState());
  }

  get isReady(): boolean {
    return this.state.master && (this.state.pending & this.state.vectored) !== 0;
  }

  /** Takes the pending interrupt of the highest priority, and gives its handler's address. */
  take(): number {
    const { state } = this;
    const ready = state.pending & state.vectored;
    const bit = ready & -ready;
    state.pending ^= bit;
    this.scheduleTimers();
    return state.vectors[sourceOf(bit)] ?? 0;
  }

  /** One event is latched for each enabled source. */
  raise(number: number): void {
    const { state } = this;
    const latched = state.enabled & ~state.pending & this.bitOf(number);
    state.pending |= latched;
    if (!state.master || (latched & ~state.vectored) === 0) return;
    const message = `interrupt ${number} (${this.profile.interrupt(number)?.title}) is enabled and has occurred, but has no vector`;
    this.log.raise('interrupt-setup', message, -1);
  }

  /** A switch or input has changed to this level. */
  noteEdge(number: number, level: number): void {
    if (this.setting(number) & (level ? Edge.rising : Edge.falling)) this.raise(number);
    if (this.log.onActivity) this.log.noteEvent(`${this.profile.interrupt(number)?.title} became ${level}`);
  }

  enable(number: number, on: boolean): void {
    const { state } = this;
    const bit = this.bitOf(number);
    state.enabled = on ? state.enabled | bit : state.enabled & ~bit;
    state.pending &= state.enabled;
    this.scheduleTimers();
  }

  setVector(number: number, address: number): void {
    this.state.vectors[sourceOf(this.bitOf(number))] = address;
    this.state.vectored |= this.bitOf(number);
  }

  setting(number: number): number {
    return this.state.settings[sourceOf(this.bitOf(number))] ?? 0;
  }

  /** Setting a period starts that timer afresh. */
  configure(number: number, value: number): void {
    this.state.settings[sourceOf(this.bitOf(number))] = value | 0;
    if (number >= TIMERS) return;
    this.state.ticksUs[number] = value === 0 ? NEVER : this.clock.nowUs + this.periodUs(number);
    this.scheduleTimers();
  }

  /** Forgets the vectors, the enables and what is pending, but not bank 3. */
  reset(): void {
    const { state } = this;
    state.master = false;
    state.enabled = state.pending = state.vectored = 0;
    state.nextUs = NEVER;
  }

  tick(): void {
    const { state } = this;
    for (let timer = 0; timer < TIMERS; timer++) {
      if (state.ticksUs[timer] !== this.clock.nowUs) continue;
      this.raise(timer);
      state.ticksUs[timer] = this.clock.nowUs + this.periodUs(timer);
    }
    this.scheduleTimers();
  }

  private bitOf(number: number): number {
    return this.bits[number] ?? 0;
  }

  private periodUs(timer: number): number {
    return ((this.state.settings[timer] ?? 0) >>> 0) * 1000;
  }

  /** A timer that is disabled or already pending costs no event. */
  private scheduleTimers(): void {
    const { state } = this;
    const { nowUs } = this.clock;
    let nextUs = NEVER;
    for (let timer = 0, live = state.enabled & ~state.pending; timer < TIMERS; timer++, live >>= 1) {
      if ((live & 1) === 0) continue;
      let tickUs = state.ticksUs[timer] ?? NEVER;
      if (tickUs <= nowUs) {
        tickUs += (Math.floor((nowUs - tickUs) / this.periodUs(timer)) + 1) * this.periodUs(timer);
        state.ticksUs[timer] = tickUs;
      }
      if (tickUs < nextUs) nextUs = tickUs;
    }
    state.nextUs = nextUs;
  }
}
