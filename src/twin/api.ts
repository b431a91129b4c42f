// The types through which callers watch and wire up a twin.
import type { AxisParameterName } from '../profile/axis-parameters.js';
import type { InputName, OutputName } from '../profile/ports.js';
import type { ProgramStateName } from '../protocol/control.js';
import type { Instruction } from '../protocol/instructions.js';

/** A time that never comes. */
export const NEVER = Number.MAX_SAFE_INTEGER;

export const INTERPRETER_SIGNALS = ['state', 'pc', 'accumulator', 'x'] as const;

// biome-ignore format: a table
export const AXIS_SIGNALS = [
  'position', 'target', 'speed', 'encoder', 'stallGuard', 'shaft', 'rpm', 'current', 'leftSwitch', 'rightSwitch', 'homeSwitch',
] as const;

export type AxisSignal = (typeof AXIS_SIGNALS)[number];
export type NamedSignal =
  (typeof INTERPRETER_SIGNALS)[number] | AxisSignal | InputName | OutputName | `axis${number}.${AxisSignal}`;

/** With no axis number, the signals and parameters of an axis are those of axis 0. */
export type Signal = NamedSignal | `var${number}` | `axis${number | ''}.${AxisParameterName | number}`;

type OnlyOnSomeModules = 'homeSwitch' | Exclude<InputName | OutputName, `${'in' | 'out'}${0 | 1}`>;

/**
 * Every named signal that the module has, and the user variables that are not 0. Those of axis 0 have no prefix.
 * A module with no encoder has no `encoder`.
 */
export type Signals = Record<Exclude<NamedSignal, 'state' | OnlyOnSomeModules>, number> & {
  state: ProgramStateName;
  [variable: `var${number}`]: number;
} & Partial<Record<OnlyOnSomeModules, number>>;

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
  /** @internal With these, `executed` is left out for the instructions that need no visit. */
  readonly breakpoints?: Breakpoints | undefined;
  /** @internal The twin adds each instruction that the program executes. */
  readonly counts?: ExecutionCounts | undefined;
  /** @internal While a motor moves, the twin also visits at each call, output and other command of the program, at each
   * tick of a timer, at each step of coolStep, and at the speed for stop on stall. */
  readonly samplesCommands?: boolean | undefined;
}

/** The twin visits when the program comes to a breakpoint, unless it has asked `stopsAt` and was told no. */
export interface Breakpoints {
  has(address: number): boolean;
  /** Must only read. */
  stopsAt(address: number): boolean;
  /** Comes before the visit, where `executed` was left out for the instruction that has led there. */
  arrived(): void;
}

/** By address: how often the program went on to the next cell, and how often elsewhere. */
export interface ExecutionCounts {
  onward: Float64Array;
  away: Float64Array;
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

/** The last activities were those of one pass of a loop, and further passes have been skipped. */
export interface RepeatedActivity {
  activities: readonly Activity[];
  passes: number;
  periodUs: number;
}

/** Stands in for UF0 to UF7. A number returned is the reply's value and, in a program, goes to the accumulator. */
export type UserFunction = (call: Instruction) => number | undefined;

/** All that survives a power cycle. A key that is left out has its factory value. */
export interface EepromImage {
  /** By parameter number, plus 256 for each axis after axis 0. So are the coordinates. */
  axis: Record<number, number>;
  /** Bank 0, by parameter number. */
  settings: Record<number, number>;
  variables: Record<number, number>;
  coordinates: Record<number, number>;
  /** From address 0. */
  program: readonly Instruction[];
  /** How often each cell was written, under names such as `axis.4`, `variables.0` and `program.12`. */
  writes: Record<string, number>;
  /** Only after the boot loader has changed the flash: its bytes as hex digits, by address. The rest is erased. */
  flash?: Record<number, string>;
}
