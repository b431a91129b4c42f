// Things to be done to a twin at later instants: the end of a pulse, or the steps of a test that is replayed.
import type { InputName } from '../profile/ports.js';
import { PULSE_US } from '../rig/world-change.js';
import type { Debugger } from './debugger.js';

/** Of those that are done. They are kept for a step back. */
const MAX_PAST_INPUTS = 10_000;

interface ScheduledInput {
  addedUs: number;
  dueUs: number;
  apply(): void;
  /** Set if it ends a pulse to this level. */
  pulse?: { input: InputName; level: number };
}

export class InputSchedule {
  /** Both in the order of their times. */
  private past: ScheduledInput[] = [];
  private coming: ScheduledInput[] = [];

  constructor(private readonly debug: Debugger) {}

  add(dueUs: number, apply: () => void, pulse?: ScheduledInput['pulse']): void {
    const at = this.coming.findLastIndex((other) => other.dueUs <= dueUs) + 1;
    this.coming.splice(at, 0, { addedUs: this.debug.twin.nowUs, dueUs, apply, pulse });
  }

  /** The twin does not know of these, so whoever paces it must keep coming back. */
  get hasInputsToCome(): boolean {
    return this.coming.length > 0;
  }

  isInPulse(input: InputName): boolean {
    const { nowUs } = this.debug.twin;
    return [...this.past, ...this.coming].some(({ pulse, dueUs }) => pulse?.input === input && nowUs <= dueUs);
  }

  /** Gives an input the other level for a moment, unless a pulse on it is still under way. */
  pulse(input: InputName): void {
    const { twin } = this.debug;
    const { analogueMax, digitalThreshold } = twin.profile;
    if (this.isInPulse(input)) return;
    const before = twin.world[input] ?? 0;
    const level = before >= digitalThreshold ? 0 : analogueMax;
    twin.set({ [input]: level });
    this.add(twin.nowUs + PULSE_US, () => twin.set({ [input]: before }), { input, level });
  }

  /** As the debugger's `advance`. */
  advance(us: number): number {
    const { debug } = this;
    let passedUs = 0;
    do {
      const untilNextUs = Math.max(0, (this.coming[0]?.dueUs ?? Infinity) - debug.twin.nowUs);
      passedUs += debug.advance(Math.min(us - passedUs, untilNextUs));
      this.applyDue();
    } while (passedUs < us && !debug.frozen);
    return passedUs;
  }

  /** After a step back. An input comes last within its microsecond, so one of this instant is still to come. */
  rewind(): void {
    const { nowUs, world } = this.debug.twin;
    // A pulse that began at this very instant may or may not have been undone.
    const all = [...this.past, ...this.coming].filter(
      ({ addedUs, pulse }) => addedUs < nowUs || (addedUs === nowUs && (!pulse || world[pulse.input] === pulse.level)),
    );
    this.past = all.filter(({ dueUs }) => dueUs < nowUs);
    this.coming = all.slice(this.past.length);
  }

  private applyDue(): void {
    const { debug, coming, past } = this;
    for (let [next] = coming; next && next.dueUs <= debug.twin.nowUs && !debug.frozen; [next] = coming) {
      past.push(...coming.splice(0, 1));
      if (past.length > MAX_PAST_INPUTS) past.shift();
      next.apply();
    }
  }
}
