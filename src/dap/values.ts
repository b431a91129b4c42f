// Reading and setting the twin's values by the names that people use for them.
import { parseCommand } from '../language/parse-command.js';
import { variablesInUse } from '../language/service/variables.js';
import { Bank } from '../profile/global-parameters.js';
import type { ParameterName } from '../profile/profile.js';
import { describeValue, type Scale } from '../profile/units.js';
import { chooseSignal, formatSignal } from '../rig/signal-names.js';
import { parseSetting, parseWorldChange } from '../rig/world-change.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import type { Signal } from '../twin/api.js';
import { splitAxis } from '../twin/axis-prefix.js';
import { axisRigOf } from '../twin/rig.js';
import { axisParameterOf, parseSignal, variableOf } from '../twin/signal-names.js';
import type { Twin } from '../twin/twin.js';
import type { Run } from './run.js';

/** The parameter whose unit a signal has. */
const UNIT_OF: Partial<Record<string, ParameterName>> = {
  position: 'actualPosition',
  target: 'actualPosition',
  encoder: 'actualPosition',
  speed: 'actualSpeed',
};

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
export function variableNamed({ launch }: Run, name: string): Signal | undefined {
  const [, number] = variablesInUse(launch.assembly).find(([own]) => own.toLowerCase() === name.toLowerCase()) ?? [];
  return number === undefined ? undefined : `var${number}`;
}

function setVariable(run: Run, number: number, text: string): void {
  const { constants } = run.launch.assembly;
  const command = parseCommand(`SGP ${number}, ${Bank.variables}, ${text}`, constants);
  // On the right of `Count = Limit`, a person would mean the value of Limit, and TMCL its number.
  const other = text.match(/(?<![$\w])[\p{L}_][\p{L}\w]*/gu)?.find((word) => variableNamed(run, word));
  if (other) throw new InputError(`${other} is a variable. Give a number, or a constant.`);
  const taken = run.change((twin) => {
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
  // An editor offers the shown value for editing.
  const text = typed.replace(/\s+\((high|low)\)\s*$/, '').trim();
  const isVariable = name.startsWith('var.') || variableOf(name) !== undefined;
  const variable = isVariable ? chooseSignal(profile, name, run.launch.assembly).signal : variableNamed(run, name);
  if (variable) {
    setVariable(run, variableOf(variable) as number, text);
    return variable;
  }
  const input = profile.inputNames.find((known) => known === name.toLowerCase());
  if (input && text.toLowerCase() === 'pulse') run.pulse(input);
  else if (input || !isReadOnly(run, name)) {
    const change = parseWorldChange(profile, { [input ?? name]: parseSetting(text) });
    run.change((twin) => twin.set(change));
  } else
    throw new InputError(
      `${clip(name)} cannot be set. Variables, inputs and switches can, and a direct command sets a parameter.`,
    );
  return input ?? (/Switch$/.test(name) ? (name as Signal) : undefined);
}

function isReadOnly({ twin, launch }: Run, name: string): boolean {
  return (
    launch.assembly.constants.has(name) || (parseSignal(twin.profile, name) !== undefined && !/Switch$/.test(name))
  );
}
