// The interrupt controller and its three timers. Of several interrupts, the one with the lowest number goes first.
import { Edge } from '../../profile/global-parameters.js';
import { INTERRUPT_NUMBERS, TIMERS } from '../../profile/interrupts.js';
import type { Profile } from '../../profile/profile.js';
import { NEVER } from '../api.js';
import type { Clock } from '../clock.js';
import { overwrite } from '../copy-state.js';
import type { DiagnosticLog } from '../diagnostic-log.js';

/** The bits of an interrupt's status. */
const [ENABLED, PENDING, VECTORED] = [1, 2, 4];
const READY = ENABLED | PENDING | VECTORED;
const zeros = (): number[] => Array.from({ length: INTERRUPT_NUMBERS }, () => 0);

class InterruptsState {
  master = false;
  /** These three are by interrupt number. The settings are bank 3: a period in ms, or the edges. */
  status = zeros();
  vectors = zeros();
  settings = zeros();
  /** How many have the status READY. */
  ready = 0;
  /** A bit for each timer that is enabled and not pending. Only these cost an event. */
  awaited = 0;
  /** Each timer's next tick; it is left behind while nothing could come of it. */
  ticksUs = Array.from({ length: TIMERS }, () => NEVER);
  nextUs = NEVER;
}

export class Interrupts {
  readonly state = new InterruptsState();

  constructor(
    private readonly profile: Profile,
    private readonly clock: Clock,
    private readonly log: DiagnosticLog,
  ) {}

  powerUp(): void {
    overwrite(this.state, new InterruptsState());
  }

  get isReady(): boolean {
    return this.state.ready > 0 && this.state.master;
  }

  /** Takes the first interrupt that is ready, and gives its handler's address. */
  take(): number {
    let number = 0;
    while (this.state.status[number] !== READY) number++;
    this.changeStatus(number, 0, PENDING);
    this.scheduleTimers();
    return this.state.vectors[number] ?? 0;
  }

  /** One event is latched for each enabled source. */
  raise(number: number): void {
    const status = this.state.status[number] ?? 0;
    if ((status & (ENABLED | PENDING)) !== ENABLED) return;
    this.changeStatus(number, PENDING, 0);
    if (this.state.master && !(status & VECTORED)) this.warnOfNoHandler(number);
  }

  private warnOfNoHandler(number: number): void {
    const { title } = this.profile.interrupt(number) ?? {};
    this.log.raise(
      'interrupt-setup',
      `interrupt ${number} (${title}) is enabled and has occurred, but no VECT has set its handler`,
      -1,
    );
  }

  /** A switch or input has changed to this level. */
  noteEdge(number: number, level: number): void {
    if (this.setting(number) & (level ? Edge.rising : Edge.falling)) this.raise(number);
    if (this.log.onActivity) this.log.noteEvent(`${this.profile.interrupt(number)?.title} became ${level}`);
  }

  enable(number: number, on: boolean): void {
    this.changeStatus(number, on ? ENABLED : 0, on ? 0 : ENABLED | PENDING);
    this.scheduleTimers();
  }

  isEnabled(number: number): boolean {
    return ((this.state.status[number] ?? 0) & ENABLED) !== 0;
  }

  /** Gives whether that is a change. */
  setVector(number: number, address: number): boolean {
    const { status, vectors } = this.state;
    if (vectors[number] === address && (status[number] ?? 0) & VECTORED) return false;
    vectors[number] = address;
    this.changeStatus(number, VECTORED, 0);
    return true;
  }

  setting(number: number): number {
    return this.state.settings[number] ?? 0;
  }

  /** Setting a period starts that timer afresh. */
  configure(number: number, value: number): void {
    this.state.settings[number] = value | 0;
    if (number >= TIMERS) return;
    this.state.ticksUs[number] = value === 0 ? NEVER : this.clock.nowUs + this.periodUs(number);
    this.scheduleTimers();
  }

  /** Forgets the vectors, the enables and what is pending, but not bank 3. */
  reset(): void {
    const { settings, ticksUs } = this.state;
    overwrite(this.state, { ...new InterruptsState(), settings, ticksUs });
  }

  tick(): void {
    const { state } = this;
    const { ticksUs, nextUs } = state;
    for (let timer = 0, left = state.awaited; left !== 0; timer++, left >>= 1) {
      if ((left & 1) === 0 || ticksUs[timer] !== nextUs) continue;
      this.raise(timer);
      ticksUs[timer] = nextUs + this.periodUs(timer);
    }
    this.scheduleTimers();
  }

  /** `tick` and `take` in one, if only one timer runs and nothing else is ready. If not, it only gives -1. */
  takeTick(): number {
    const { state } = this;
    const timer = 31 - Math.clz32(state.awaited);
    if (state.awaited !== 1 << timer || state.ready > 0 || state.master !== true) return -1;
    if (state.status[timer] !== (ENABLED | VECTORED)) return -1;
    state.nextUs += this.periodUs(timer);
    state.ticksUs[timer] = state.nextUs;
    return state.vectors[timer] as number;
  }

  private changeStatus(number: number, set: number, clear: number): void {
    const before = this.state.status[number] ?? 0;
    const after = (before | set) & ~clear;
    this.state.status[number] = after;
    this.state.ready += (after === READY ? 1 : 0) - (before === READY ? 1 : 0);
    if (number >= TIMERS) return;
    const isAwaited = (after & (ENABLED | PENDING)) === ENABLED;
    this.state.awaited = isAwaited ? this.state.awaited | (1 << number) : this.state.awaited & ~(1 << number);
  }

  private periodUs(timer: number): number {
    return (this.setting(timer) >>> 0) * 1000;
  }

  private scheduleTimers(): void {
    const { state } = this;
    const { nowUs } = this.clock;
    let nextUs = NEVER;
    for (let timer = 0, left = state.awaited; left !== 0; timer++, left >>= 1) {
      if ((left & 1) === 0) continue;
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
