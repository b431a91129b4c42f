// What the caller of an advance wants to see of the program. The fast path stops for these things, and for no others.
import { USER_VARIABLES } from '../../profile/family.js';
import type { Activity, ExecutionCounts, Signal, Watch } from '../api.js';
import { variableOf } from '../signal-names.js';

const NO_SIGNALS: readonly Signal[] = [];

const isSetByProgram = (signal: Signal): boolean => signal.startsWith('var') || signal.startsWith('out');

export class Observation {
  /** 1 for each variable, and a bit for each output, whose changes are watched. */
  readonly variables = new Uint8Array(USER_VARIABLES);
  outputs = 0;
  watchesVariables = false;
  breakpoints: Watch['breakpoints'];
  counts: ExecutionCounts | undefined;
  listener: ((activity: Activity) => void) | undefined;
  /** Set while a trace takes a sample at each command. */
  samplesCommands = false;
  /** Grows when the program must stop at other places. */
  version = 0;
  private signals = NO_SIGNALS;

  /** Gives whether the program must now stop at other places, or tell of other things, than before. */
  update(watch: Watch | undefined, listener: Observation['listener']): boolean {
    const signals = watch?.signals.filter(isSetByProgram) ?? NO_SIGNALS;
    const breakpoints = watch?.breakpoints;
    this.counts = watch?.counts;
    if (!watch?.samplesCommands) this.sampleCommands(false);
    const hasSameSignals =
      signals.length === this.signals.length && signals.every((one, at) => one === this.signals[at]);
    if (hasSameSignals && breakpoints === this.breakpoints && listener === this.listener) return false;
    Object.assign(this, { signals, breakpoints, listener, outputs: 0 });
    this.variables.fill(0);
    for (const signal of signals) {
      const variable = variableOf(signal);
      if (variable !== undefined) this.variables[variable] = 1;
      else this.outputs |= 1 << Number(signal.slice('out'.length));
    }
    this.watchesVariables = this.variables.includes(1);
    this.version++;
    return true;
  }

  sampleCommands(samples: boolean): void {
    if (samples !== this.samplesCommands) this.version++;
    this.samplesCommands = samples;
  }
}

export function countExecution(counts: ExecutionCounts, address: number, next: number, times: number): void {
  const way = next === address + 1 ? counts.onward : counts.away;
  way[address] = (way[address] as number) + times;
}
