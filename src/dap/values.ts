// Reading and setting the twin's values by the names that people use for them.

import { variableNamed } from '../debugger/condition.js';
import { parseCommand } from '../language/parse-command.js';
import { tokenize } from '../language/syntax/tokens.js';
import { Bank } from '../profile/global-parameters.js';
import type { ParameterName } from '../profile/profile.js';
import { describeValue, type Scale } from '../profile/units.js';
import type { Instruction } from '../protocol/instructions.js';
import { chooseSignal, formatSignal } from '../rig/signal-names.js';
import { parseSetting, parseWorldChange } from '../rig/world-change.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import type { Signal } from '../twin/api.js';
import { splitAxis } from '../twin/axis-prefix.js';
import { axisRigOf } from '../twin/rig.js';
import { axisParameterOf, baseNameOf, parseSignal, SWITCH_SIGNALS, variableOf } from '../twin/signal-names.js';
import type { Twin } from '../twin/twin.js';
import type { World } from '../twin/world.js';
import type { Run } from './run.js';

/** The parameter whose unit a signal has. */
const UNIT_OF: Partial<Record<string, ParameterName>> = {
  position: 'actualPosition',
  target: 'actualPosition',
  encoder: 'actualPosition',
  speed: 'actualSpeed',
};

export const isSwitch = (signal: Signal): boolean => SWITCH_SIGNALS.some((name) => name === baseNameOf(signal));

export function scaleOf(twin: Twin, axis: number): Scale {
  return { ...(twin.scales[axis] as Scale), leadMm: axisRigOf(twin.rig, axis).leadMm };
}

function inWords(twin: Twin, signal: Signal, value: number): string | undefined {
  const { profile } = twin;
  const { axis, name } = splitAxis(signal);
  const scale = scaleOf(twin, axis);
  if (/^a?in\d/.test(name)) return value >= profile.digitalThreshold ? 'high' : 'low';
  if (name === 'shaft') return scale.leadMm ? `${formatSignal(signal, value * scale.leadMm)} mm` : undefined;
  const like = UNIT_OF[name];
  const spec = like ? profile.parameter(like) : axisParameterOf(profile, signal);
  // The size of a step is up to a driver of the user's own.
  return spec && profile.axis(axis).hasDriver ? describeValue(profile, spec, value, scale) : undefined;
}

/** Such as `12800 (5 mm)`. */
export function showSignal(twin: Twin, signal: Signal): string {
  const value = twin.read(signal);
  const unit = { shaft: ' rev', current: ' A' }[splitAxis(signal).name] ?? '';
  const words = inWords(twin, signal, value);
  return `${formatSignal(signal, value)}${unit}${words ? ` (${words})` : ''}`;
}

/** The signal of the user variable that the program gives this name. */
export const variableIn = ({ twin, launch }: Run, name: string): Signal | undefined =>
  variableNamed(name, { profile: twin.profile, program: launch.assembly });

function setVariable(run: Run, number: number, text: string): void {
  // On the right of `Count = Limit`, a person would mean the value of Limit, and TMCL its number.
  const other = tokenize(text).find((token) => token.kind === 'name' && variableIn(run, token.text));
  if (other) throw new InputError(`${other.text} is a variable. Give a number, or a constant.`);
  if (text.includes(',')) throw new InputError(`"${clip(text)}" is not a number. Write it with no comma.`);
  let command: Instruction;
  try {
    command = parseCommand(`SGP ${number}, ${Bank.variables}, ${text}`, run.launch.assembly.constants);
  } catch (error) {
    // The message begins with the command, which the person has not typed.
    throw error instanceof InputError ? new InputError(error.message.replace(/^".*?": /, '')) : error;
  }
  const taken = run.input((twin) => {
    twin.execute(command);
    return twin.read(`var${number}`) === command.value;
  });
  if (!taken) throw new InputError('The virtual module did not take the value.');
}

/**
 * Sets a user variable, or a part of the machine as `set` does in a test file. Gives the signal that shows the result, if
 * there is one.
 */
export function setValue(run: Run, name: string, typed: string): Signal | undefined {
  const { profile } = run.twin;
  const { assembly } = run.launch;
  // An editor offers the shown value for editing.
  const text = typed.replace(/\s+\((high|low)\)\s*$/, '').trim();
  const signal = name.startsWith('var.')
    ? chooseSignal(profile, name, assembly).signal
    : (variableIn(run, name) ?? parseSignal(profile, name));
  const variable = variableOf(signal ?? '');
  const input = profile.inputNames.find((known) => known === signal);
  const changeOf = (): Partial<World> => parseWorldChange(profile, { [signal ?? name]: parseSetting(text) });
  if (variable !== undefined) setVariable(run, variable, text);
  else if (input) run.setInput(input, text.toLowerCase() === 'pulse' ? undefined : changeOf());
  else if (signal ? isSwitch(signal) : !assembly.constants.has(name)) run.input((twin) => twin.set(changeOf()));
  else
    throw new InputError(
      `${clip(name)} cannot be set. Variables, inputs and switches can, and a direct command sets a parameter.`,
    );
  return signal;
}
