// A run of any length in a fixed amount of memory: the lowest, highest and last value in each span of time.
// When the spans are used up, neighbours merge and a span becomes twice as long. No peak is ever dropped.
import type { Signal } from '../twin/api.js';
import type { Twin } from '../twin/twin.js';
import type { Recorder } from './recorder.js';

export interface Span {
  startUs: number;
  endUs: number;
  first: number;
  last: number;
  min: number;
  max: number;
  /** Whether it went both up and down. */
  turnsRound: boolean;
}

const FIRST_SPAN_US = 32;
/** A cell holds one signal over one span. */
const Cell = { first: 0, last: 1, min: 2, max: 3, ways: 4, size: 5 } as const;
const Way = { up: 1, down: 2, both: 3 } as const;

export class Envelope implements Recorder {
  nextSampleUs = FIRST_SPAN_US;
  readonly #twin: Twin;
  readonly #readers: readonly (() => number)[];
  readonly #cells: Float64Array;
  readonly #rowSize: number;
  #spanUs = FIRST_SPAN_US;
  /** Where the cells of the present span begin. */
  #row = 0;

  /** The twin must be at time 0. `capacity` is even, and between half and all of it is in use at the end. */
  constructor(
    twin: Twin,
    readonly signals: readonly Signal[],
    capacity: number,
  ) {
    this.#twin = twin;
    this.#readers = signals.map((signal) => twin.reader(signal));
    this.#rowSize = signals.length * Cell.size;
    this.#cells = new Float64Array(capacity * this.#rowSize);
    for (const [index, read] of this.#readers.entries()) this.#begin(index * Cell.size, read());
  }

  visit(): void {
    const cells = this.#cells;
    const readers = this.#readers;
    const { nowUs } = this.#twin;
    while (nowUs > this.nextSampleUs) this.#nextSpan();
    for (let index = 0, at = this.#row; index < readers.length; index++, at += Cell.size) {
      const value = (readers[index] as () => number)();
      const last = cells[at + Cell.last] as number;
      if (value === last) continue;
      cells[at + Cell.last] = value;
      cells[at + Cell.ways] = (cells[at + Cell.ways] as number) | (value > last ? Way.up : Way.down);
      if (value < (cells[at + Cell.min] as number)) cells[at + Cell.min] = value;
      if (value > (cells[at + Cell.max] as number)) cells[at + Cell.max] = value;
    }
    if (nowUs === this.nextSampleUs) this.#nextSpan();
  }

  /** From time 0 to the twin's present. */
  spans(signal: Signal): Span[] {
    const offset = this.signals.indexOf(signal) * Cell.size;
    return Array.from({ length: this.#row / this.#rowSize + 1 }, (_, index) => {
      const [first = 0, last = 0, min = 0, max = 0, ways] = this.#cells.subarray(index * this.#rowSize + offset);
      const startUs = index * this.#spanUs;
      return {
        startUs,
        endUs: Math.min(this.#twin.nowUs, startUs + this.#spanUs),
        first,
        last,
        min,
        max,
        turnsRound: ways === Way.both,
      };
    });
  }

  #begin(at: number, value: number): void {
    this.#cells.fill(value, at, at + Cell.ways);
    this.#cells[at + Cell.ways] = 0;
  }

  #nextSpan(): void {
    this.#row += this.#rowSize;
    if (this.#row === this.#cells.length) this.#mergePairs();
    for (let at = this.#row; at < this.#row + this.#rowSize; at += Cell.size) {
      this.#begin(at, this.#cells[at - this.#rowSize + Cell.last] as number);
    }
    this.nextSampleUs += this.#spanUs;
  }

  #mergePairs(): void {
    const cells = this.#cells;
    this.#row /= 2;
    this.#spanUs *= 2;
    for (let to = 0; to < this.#row; to += Cell.size) {
      const earlier = 2 * to - (to % this.#rowSize);
      const later = earlier + this.#rowSize;
      cells[to + Cell.first] = cells[earlier + Cell.first] as number;
      cells[to + Cell.last] = cells[later + Cell.last] as number;
      cells[to + Cell.ways] = (cells[earlier + Cell.ways] as number) | (cells[later + Cell.ways] as number);
      cells[to + Cell.min] = Math.min(cells[earlier + Cell.min] as number, cells[later + Cell.min] as number);
      cells[to + Cell.max] = Math.max(cells[earlier + Cell.max] as number, cells[later + Cell.max] as number);
    }
  }
}

export function extremes(spans: readonly Span[]): { min: number; max: number } {
  return { min: Math.min(...spans.map((span) => span.min)), max: Math.max(...spans.map((span) => span.max)) };
}
