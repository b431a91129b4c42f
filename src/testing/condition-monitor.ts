// Sees every instant of a stretch of time without stepping through it.
//
// The twin can stop at the first microsecond at which a signal leaves a range. `always` is such a range as it stands.
// For `until`, one unmet condition is enough: the goal cannot be reached while that signal stays on its present side.
import type { Signal, Watch } from '../twin/api.js';
import type { Twin } from '../twin/twin.js';
import { type Condition, isInRange } from './steps.js';

interface Probe {
  condition: Condition;
  read: () => number;
}

export interface Reading {
  condition: Condition;
  value: number;
}

const isMet = ({ condition, read }: Probe): boolean => isInRange(condition, read());

export class ConditionMonitor implements Watch {
  readonly signals: readonly Signal[];
  /** The first value that broke an `always`. */
  violation: Reading | undefined;
  hasReachedGoal = false;
  /** How near a signal came to its goal, if it has been on one side of it all along. */
  nearest: Reading | undefined;
  readonly #guards: readonly Probe[];
  readonly #goal: readonly Probe[];
  /** The unmet part of the goal that the twin is to stop for. */
  #awaited: Probe | undefined;
  #isBelow = false;

  constructor(twin: Twin, always: readonly Condition[], goal: readonly Condition[] = []) {
    const probe = (condition: Condition): Probe => ({ condition, read: twin.reader(condition.signal) });
    this.#guards = always.map(probe);
    this.#goal = goal.map(probe);
    this.signals = [...always, ...goal].map(({ signal }) => signal);
    this.chooseAwaited();
    this.nearest = this.#awaited && { condition: this.#awaited.condition, value: this.#awaited.read() };
  }

  /** Call it before each advance. */
  chooseAwaited(): void {
    if (this.#awaited && this.#staysOnItsSide()) return;
    this.nearest = undefined;
    this.#awaited = this.#goal.find((probe) => !isMet(probe));
    this.#isBelow = this.#awaited !== undefined && this.#awaited.read() < this.#awaited.condition.min;
    this.visit();
  }

  holds(): boolean {
    return this.#staysOnItsSide() && this.#guards.every(isMet);
  }

  /** Judges here and not after the advance, since a value may last only until a jump in the same microsecond. */
  visit(): void {
    for (const guard of this.#guards) {
      if (!isMet(guard)) this.violation ??= { condition: guard.condition, value: guard.read() };
    }
    if (this.#goal.length > 0 && this.#goal.every(isMet)) this.hasReachedGoal = true;
    if (this.nearest && this.#awaited) {
      this.nearest.value = (this.#isBelow ? Math.max : Math.min)(this.nearest.value, this.#awaited.read());
    }
  }

  #staysOnItsSide(): boolean {
    if (!this.#awaited) return true;
    const { condition, read } = this.#awaited;
    return this.#isBelow ? read() < condition.min : read() > condition.max;
  }
}
