// The types through which callers watch and wire up a twin.
import type { AxisParameterName } from '../profile/axis-parameters.js';
import type { ProgramStateName } from '../protocol/control.js';
import type { Instruction } from '../protocol/instructions.js';

/** A time that never comes. */
export const NEVER = Number.MAX_SAFE_INTEGER;

// biome-ignore format: a table
export const NAMED_SIGNALS = [
  'state', 'pc', 'accumulator', 'x', 'position', 'target', 'speed', 'encoder', 'stallGuard', 'shaft', 'rpm', 'current',
  'leftSwitch', 'rightSwitch', 'in0', 'in1', 'out0', 'out1',
] as const;

export type NamedSignal = (typeof NAMED_SIGNALS)[number];
export type Signal = NamedSignal | `var${number}` | `axis.${AxisParameterName | number}`;

/** Every named signal, and the user variables that are not 0. */
export type Signals = Record<Exclude<NamedSignal, 'state'>, number> & {
  state: ProgramStateName;
  [variable: `var${number}`]: number;
};

/**
 * Sees a run while `advance` makes it, without changing it.
 *
 * The twin calls `visit` and then `holds` at the start, at the end, and at every instant between where a watched
 * signal can jump or turn round: just before the jump and just after it. Between two visits each signal is monotonic.
 */
export interface Watch {
  /** What the callbacks read. The program slows down only for the interpreter signals and variables named here. */
  readonly signals: readonly Signal[];
  /**
   * The advance ends at the first microsecond at which this is false. To find it the twin also calls this at trial
   * times, so it must only read, and must say that each of some signals is within some range.
   */
  holds?(): boolean;
  visit?(): void;
  /** Called for each instruction that the program executes, with the address of the next one in its flow. */
  executed?(address: number, next: number): void;
}

export type PortName = 'serial' | 'usb' | 'can';

/** Who sent a direct command. `client` is any number by which the line finds its way back. */
export interface Origin {
  port: PortName;
  client: number;
}

/** Something that a person following the run would want to know of. */
export type Activity =
  /** An instruction that acts outside the interpreter; `address` is undefined for a direct command. */
  | { kind: 'instruction'; timeUs: number; instruction: Instruction; address: number | undefined }
  /** Such as "the left switch closed" or "the target was reached". */
  | { kind: 'event'; timeUs: number; text: string };

/** Stands in for UF0 to UF7. A number returned is the reply's value and, in a program, goes to the accumulator. */
export type UserFunction = (call: Instruction) => number | undefined;

/** All that survives a power cycle. A key that is left out has its factory value. */
export interface EepromImage {
  /** By parameter number. */
  axis: Record<number, number>;
  /** Bank 0, by parameter number. */
  settings: Record<number, number>;
  variables: Record<number, number>;
  coordinates: Record<number, number>;
  /** From address 0. */
  program: readonly Instruction[];
  /** How often each cell was written, under names such as `axis.4`, `variables.0` and `program.12`. */
  writes: Record<string, number>;
}
