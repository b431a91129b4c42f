// A streamed trace: a row wherever a signal jumps or turns round, and at a fixed interval while one is changing.
import { type ChosenSignal, decimalsOf } from '../rig/signal-names.js';
import type { Signal } from '../twin/api.js';
import { INTERPRETER_SIGNALS } from '../twin/api.js';
import { namedSignalsOf } from '../twin/signal-names.js';
import type { Twin } from '../twin/twin.js';
import { AsciiWriter, type ByteSink } from './ascii-writer.js';
import type { Recorder } from './recorder.js';
import { TRACE_FORMATS, type TraceFormat } from './trace-formats.js';

/** Two more than a message shows, which resolves the finest microstep. */
const EXTRA_DECIMALS = 2;
const SHORTEST_DEFAULT_INTERVAL_US = 10_000;
const MAX_DEFAULT_SAMPLES = 1_000_000;

/** 10 ms, or the power of ten above it that keeps a long run to a million samples. */
export function defaultIntervalUs(durationUs: number): number {
  return Math.max(SHORTEST_DEFAULT_INTERVAL_US, 10 ** Math.ceil(Math.log10(durationUs / MAX_DEFAULT_SAMPLES)));
}

interface TraceOptions {
  format: TraceFormat;
  intervalUs: number;
  /** Default: the motors, the switches, the inputs and the outputs. */
  signals?: readonly ChosenSignal[];
}

export class Trace implements Recorder {
  readonly signals: readonly Signal[];
  readonly samplesCommands = true;
  nextSampleUs = 0;
  readonly #twin: Twin;
  readonly #intervalUs: number;
  readonly #out: AsciiWriter;
  readonly #writeRow: ReturnType<(typeof TRACE_FORMATS)[TraceFormat]>;
  readonly #readers: readonly (() => number)[];
  readonly #scales: Float64Array;
  readonly #values: Float64Array;
  readonly #written: Float64Array;
  #writtenUs = 0;
  #seenUs = 0;

  /** The twin must be at time 0. */
  constructor(twin: Twin, sink: ByteSink, { format, intervalUs, signals }: TraceOptions) {
    const usual = namedSignalsOf(twin.profile).slice(INTERPRETER_SIGNALS.length);
    const columns = (signals ?? usual.map((signal) => ({ name: signal, signal }))).map((chosen) => ({
      ...chosen,
      decimals: decimalsOf(chosen.signal) && decimalsOf(chosen.signal) + EXTRA_DECIMALS,
    }));
    this.signals = columns.map(({ signal }) => signal);
    this.#twin = twin;
    this.#intervalUs = intervalUs;
    this.#out = new AsciiWriter(sink);
    this.#writeRow = TRACE_FORMATS[format](this.#out, columns, `tmcm${twin.profile.model}`);
    this.#readers = this.signals.map((signal) => twin.reader(signal));
    this.#scales = Float64Array.from(columns, ({ decimals }) => 10 ** decimals);
    this.#values = new Float64Array(columns.length);
    this.#written = new Float64Array(columns.length).fill(Number.NaN);
    this.visit();
  }

  visit(): void {
    const { nowUs } = this.#twin;
    const values = this.#values;
    let hasChanged = false;
    for (let i = 0; i < values.length; i++) {
      values[i] = Math.round((this.#readers[i] as () => number)() * (this.#scales[i] as number));
      if (values[i] !== this.#written[i]) hasChanged = true;
    }
    if (hasChanged) {
      this.#endStillness();
      this.#writeRow(nowUs, values, this.#written);
      this.#written.set(values);
      this.#writtenUs = nowUs;
    }
    this.#seenUs = nowUs;
    if (nowUs >= this.nextSampleUs) this.nextSampleUs = nowUs - (nowUs % this.#intervalUs) + this.#intervalUs;
  }

  finish(): void {
    this.visit();
    this.#endStillness();
    this.#out.flush();
  }

  /** Repeats the last row at the last time it held, so that joining the rows draws an edge and not a slope. */
  #endStillness(): void {
    if (this.#seenUs > this.#writtenUs) this.#writeRow(this.#seenUs, this.#written, this.#written);
  }
}
