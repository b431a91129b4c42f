// The condition of a breakpoint, such as `Count == 3 and position > 20mm`.

import type { Assembly } from '../language/assembly.js';
import { variableConstants } from '../language/service/variables.js';
import type { Profile } from '../profile/profile.js';
import { microstepsPerTurn } from '../profile/units.js';
import { chooseSignal, constantNamed, valueNamed } from '../rig/signal-names.js';
import { turnsOf } from '../setup/typed-motion.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { parseQuantity } from '../text/quantity.js';
import type { Signal } from '../twin/api.js';
import { splitAxis } from '../twin/axis-prefix.js';
import { axisRigOf, type Rig } from '../twin/rig.js';
import { parseSignal } from '../twin/signal-names.js';
import type { Twin } from '../twin/twin.js';

export type Condition = (twin: Twin) => boolean;

/** What the names and the millimetres refer to. */
export interface ConditionContext {
  profile: Profile;
  program: Assembly;
  rig: Rig;
}

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  '==': (left, right) => left === right,
  '=': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<>': (left, right) => left !== right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
};

const COMPARISON = new RegExp(`^\\s*([\\w.]+)\\s*(${Object.keys(COMPARISONS).join('|')})\\s*(\\S.*?)\\s*$`);

/** A program may call a variable Speed. Then only the signal's own spelling, speed, means the signal. */
export function variableNamed(name: string, { profile, program }: Omit<ConditionContext, 'rig'>): Signal | undefined {
  const variables = variableConstants(program);
  const number = parseSignal(profile, name) === name ? variables.get(name) : valueNamed(name, variables);
  return number === undefined ? undefined : parseSignal(profile, `var${number}`);
}

/** A variable may go by its bare name, even one that only a host uses. */
function signalNamed(name: string, { profile, program }: ConditionContext): Signal {
  const variable = variableNamed(name, { profile, program });
  if (variable) return variable;
  const isVariable = !parseSignal(profile, name) && constantNamed(name, program.constants) !== undefined;
  return chooseSignal(profile, isVariable ? `var.${name}` : name, program).signal;
}

/** In the signal's own unit. The size of a microstep is known only while the program runs. */
function wantedValue(
  text: string,
  signal: Signal,
  { profile, program, rig }: ConditionContext,
): (twin: Twin) => number {
  const variable = variableNamed(text, { profile, program });
  if (variable) return (twin) => twin.read(variable);
  const { axis, name } = splitAxis(signal);
  const level = /^a?in\d$/.test(name) ? { low: 0, high: profile.analogueMax }[text.toLowerCase()] : undefined;
  const plain = Number.isFinite(Number(text)) ? Number(text) : (level ?? constantNamed(text, program.constants));
  if (plain !== undefined) return () => plain;
  if (name === 'rpm' || name === 'current') {
    const value = parseQuantity(text, name === 'rpm' ? 'speed' : name);
    return () => value;
  }
  if (!['position', 'target', 'encoder', 'shaft'].includes(name))
    throw new InputError(`"${clip(text)}" is neither a number nor a constant of the program`);
  const turns = turnsOf(text, { leadMm: axisRigOf(rig, axis).leadMm, leadName: 'a lead in the rig file' });
  if (name === 'shaft') return () => turns;
  return ({ scales }) => Math.round(turns * microstepsPerTurn(scales[axis]?.microstepResolution ?? 0));
}

/** Throws an InputError. */
export function parseCondition(text: string, context: ConditionContext): Condition {
  const parts = text.split(/\s+and\s+|&&/i).map((part): Condition => {
    const [, name = '', operator = '', value = ''] = COMPARISON.exec(part) ?? [];
    const compare = COMPARISONS[operator];
    if (!compare)
      throw new InputError(`"${clip(part.trim())}" is not a comparison, such as Count == 3 or accumulator < 0`);
    const signal = signalNamed(name, context);
    const wanted = wantedValue(value, signal, context);
    // A condition in a loop is tested often, and finding a signal by its name is slow.
    let found: { twin: Twin; read: () => number } | undefined;
    return (twin) => {
      if (found?.twin !== twin) found = { twin, read: twin.reader(signal) };
      return compare(found.read(), wanted(twin));
    };
  });
  return (twin) => parts.every((holds) => holds(twin));
}
