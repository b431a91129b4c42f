// Signals as test files and traces name them, and how their values are shown.
import { asOperand } from '../language/evaluate.js';
import { USER_VARIABLES } from '../profile/family.js';
import type { Profile } from '../profile/profile.js';
import { programStateName } from '../protocol/control.js';
import type { Program } from '../protocol/program.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { nearest } from '../text/nearest.js';
import { NAMED_SIGNALS, type Signal } from '../twin/api.js';
import { parseSignal } from '../twin/signals.js';

/** A signal under the name that the user gave it, such as `var.Count`. */
export interface ChosenSignal {
  name: string;
  signal: Signal;
}

const VARIABLE_PREFIX = 'var.';
const BITS: readonly Signal[] = ['leftSwitch', 'rightSwitch', 'out0', 'out1'];
const DECIMALS: Partial<Record<Signal, number>> = { shaft: 4, rpm: 1, current: 2 };

export const isBit = (signal: Signal): boolean => BITS.includes(signal);

/** The precision to which a signal is shown, and to which a test compares it with a single value. */
export const decimalsOf = (signal: Signal): number => DECIMALS[signal] ?? 0;

export function formatSignal(signal: Signal, value: number, decimals = decimalsOf(signal)): string {
  return signal === 'state' ? programStateName(value) : String(Number(value.toFixed(decimals)));
}

/** Looks a constant or a label up whatever its case, as the assembler does. */
export function valueNamed(name: string, values: ReadonlyMap<string, number> = new Map()): number | undefined {
  return values.get(name) ?? [...values].find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
}

/** The value that the assembler gives a constant as an operand, which is the one that the program works with. */
export function constantNamed(name: string, constants: Program['constants']): number | undefined {
  const exact = valueNamed(name, constants);
  if (exact === undefined) return undefined;
  const value = asOperand(exact);
  if (value === undefined) throw new InputError(`the constant "${name}" is ${exact}, which does not fit 32 bits`);
  return value;
}

function variableNamed(name: string, constants: Program['constants'] = new Map()): Signal {
  const number = constantNamed(name, constants);
  if (number === undefined) {
    const near = nearest(name, constants.keys());
    const advice = near === undefined ? 'give the variable by its number, as in var0' : `did you mean "var.${near}"?`;
    throw new InputError(`the program has no constant "${clip(name)}"; ${advice}`);
  }
  if (number >= 0 && number < USER_VARIABLES) return `var${number}`;
  throw new InputError(`the constant "${name}" is ${number}, and the user variables are 0 to ${USER_VARIABLES - 1}`);
}

/** Also takes `var.NAME`, for the user variable whose number is the program's constant NAME. */
export function chooseSignal(profile: Profile, name: string, { constants }: Program): ChosenSignal {
  const isVariable = name.startsWith(VARIABLE_PREFIX);
  const signal = isVariable ? variableNamed(name.slice(VARIABLE_PREFIX.length), constants) : parseSignal(profile, name);
  if (signal !== undefined) return { name, signal };
  const axisNames = profile.axisParameters.map((spec) => `axis.${spec.name}`);
  const variableNames = [...(constants?.keys() ?? [])].map((constant) => VARIABLE_PREFIX + constant);
  const near =
    nearest(name, [...NAMED_SIGNALS, ...axisNames]) ??
    nearest(`axis.${name}`, axisNames) ??
    nearest(VARIABLE_PREFIX + name, variableNames);
  const all = `the signals are ${NAMED_SIGNALS.join(', ')}, var0 to var${USER_VARIABLES - 1}, var.NAME and axis.NAME`;
  throw new InputError(`unknown signal "${clip(name)}"; ${near === undefined ? all : `did you mean "${near}"?`}`);
}
