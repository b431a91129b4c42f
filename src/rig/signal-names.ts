// Signals as test files and traces name them, and how their values are shown.
import { asOperand } from '../language/evaluate.js';
import { USER_VARIABLES } from '../profile/family.js';
import type { Profile } from '../profile/profile.js';
import { programStateName } from '../protocol/control.js';
import type { Program } from '../protocol/program.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { nearest } from '../text/nearest.js';
import type { Signal } from '../twin/api.js';
import { splitAxis } from '../twin/axis-prefix.js';
import { baseNameOf, namedSignalsOf, parameterSignal, parseSignal, whyNoSignal } from '../twin/signal-names.js';

/** A signal under the name that the user gave it, such as `var.Count`. */
export interface ChosenSignal {
  name: string;
  signal: Signal;
}

const VARIABLE_PREFIX = 'var.';
const DECIMALS: Partial<Record<string, number>> = { shaft: 4, rpm: 1, current: 2 };

export const isBit = (signal: Signal): boolean => /^((left|right|home)Switch|out\d)$/.test(baseNameOf(signal));

/** The precision to which a signal is shown, and to which a test compares it with a single value. */
export const decimalsOf = (signal: Signal): number => DECIMALS[baseNameOf(signal)] ?? 0;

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
  const lack = whyNoSignal(profile, name);
  if (lack) throw new InputError(`unknown signal "${clip(name)}": ${lack}`);
  const named = namedSignalsOf(profile);
  const { number: axis, parameters } = profile.axis(splitAxis(name).axis);
  const parameterNames = parameters.map((spec) => parameterSignal(axis, spec.name));
  const variableNames = [...(constants?.keys() ?? [])].map((constant) => VARIABLE_PREFIX + constant);
  const near =
    nearest(name, [...named, ...parameterNames]) ??
    nearest(`axis.${name}`, parameterNames) ??
    nearest(VARIABLE_PREFIX + name, variableNames);
  const ofAxis0 = named.filter((other) => baseNameOf(other) === other).join(', ');
  const prefixes = profile.axes > 1 ? '; another axis has a prefix, as in axis1.position and axis1.NAME' : '';
  const all = `the signals are ${ofAxis0}, var0 to var${USER_VARIABLES - 1}, var.NAME and axis.NAME${prefixes}`;
  throw new InputError(`unknown signal "${clip(name)}"; ${near === undefined ? all : `did you mean "${near}"?`}`);
}
