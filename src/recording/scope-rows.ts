// The scope's recording: a bounded ring of rows, each the last, least and greatest value of a span of time.
// The server fills one, and the page keeps a copy.

import type { Profile } from '../profile/profile.js';
import type { NamedSignal, Signal } from '../twin/api.js';
import { SWITCH_SIGNALS, signalsOfAxes } from '../twin/signal-names.js';

export function scopeSignalsOf(profile: Profile): NamedSignal[] {
  return [
    ...signalsOfAxes(profile, ['position', 'speed', 'stallGuard', 'current']),
    ...profile.inputNames,
    ...profile.outputNames,
    ...signalsOfAxes(profile, SWITCH_SIGNALS),
  ];
}

/** The time in microseconds at which the span ends, and then these three for each signal. */
export const Part = { last: 0, min: 1, max: 2 } as const;
/** Two minutes on the wall clock, at any speed. */
export const MAX_SCOPE_ROWS = 12_000;

export class ScopeRows {
  length = 0;
  signals: readonly Signal[] = [];
  /** The numbers in a row. */
  width = 1;
  private first = 0;
  private cells = new Float64Array(0);

  /** Begins anew, with these signals. */
  reset(signals: readonly Signal[]): void {
    this.length = 0;
    this.signals = signals;
    this.width = 1 + 3 * signals.length;
    this.cells = new Float64Array(MAX_SCOPE_ROWS * this.width);
  }

  /** Keeps the rows. A new signal has no value in them. */
  changeSignals(signals: readonly Signal[]): void {
    const [rows, width] = [this.after(-1), this.width];
    const parts = Object.keys(Part) as (keyof typeof Part)[];
    const columns = signals.flatMap((signal) =>
      parts.map((part) => (this.signals.includes(signal) ? this.columnOf(signal, part) : undefined)),
    );
    this.reset(signals);
    for (let from = 0; from < rows.length; from += width) {
      this.push([0, ...columns].map((column) => rows[from + (column ?? Number.NaN)] ?? Number.NaN));
    }
  }

  columnOf(signal: Signal, part: keyof typeof Part): number {
    return 1 + 3 * this.signals.indexOf(signal) + Part[part];
  }

  at(row: number, column: number): number {
    return this.cells[this.offsetOf(row) + column] ?? 0;
  }

  /** The time of the newest row; -1 while there is none. */
  get endUs(): number {
    return this.length > 0 ? this.at(this.length - 1, 0) : -1;
  }

  /** Appends rows that are laid end to end. The oldest make room. */
  push(rows: ArrayLike<number>): void {
    for (let from = 0; from < rows.length; from += this.width) {
      if (this.length === MAX_SCOPE_ROWS) this.first = (this.first + 1) % MAX_SCOPE_ROWS;
      else this.length++;
      const offset = this.offsetOf(this.length - 1);
      for (let column = 0; column < this.width; column++)
        this.cells[offset + column] = rows[from + column] ?? Number.NaN;
    }
  }

  /** A row with a time and no values, which stands where nothing is known. JSON carries its values as null. */
  isGap(row: number): boolean {
    return Number.isNaN(this.at(row, 1));
  }

  /** How many rows end at or before this time. */
  countUpTo(timeUs: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.at(middle, 0) <= timeUs) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  dropAfter(timeUs: number): void {
    this.length = this.countUpTo(timeUs);
  }

  /** The rows that end after this time, laid end to end. */
  after(timeUs: number): number[] {
    const rows: number[] = [];
    for (let row = this.countUpTo(timeUs); row < this.length; row++) {
      for (let column = 0; column < this.width; column++) rows.push(this.at(row, column));
    }
    return rows;
  }

  private offsetOf(row: number): number {
    return ((this.first + row) % MAX_SCOPE_ROWS) * this.width;
  }
}
