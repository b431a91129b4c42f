// The value that a variable or a parameter has in the module at this moment.
import { Bank } from '../../../profile/global-parameters.js';
import type { ParameterSpec } from '../../../profile/parameter.js';
import { describeValue } from '../../../profile/units.js';
import type { AxisSignal } from '../../../twin/api.js';
import { setup, silent, socketState } from '../state/connection.js';
import { axisValue, live, scaleOf } from '../state/module.js';
import type { FileContext } from './context.js';

const SIGNALS: Readonly<Record<string, AxisSignal>> = {
  targetPosition: 'target',
  actualPosition: 'position',
  actualSpeed: 'speed',
};

/** Undefined unless the file is part of the program in the module, and the page follows this value. */
export function presentValue(file: string, { profile, leadOf }: FileContext, spec: ParameterSpec): string | undefined {
  const now = live.value;
  const isVariable = spec.bank === Bank.variables;
  const signal = SIGNALS[spec.name];
  if (!now || !(isVariable || signal) || !setup.value?.program?.sources.some(([path]) => path === file))
    return undefined;
  if (now.fault !== undefined || silent.value || socketState.value !== 'open') return 'not known';
  if (!signal) return String(now.variables[spec.number] ?? (setup.value.target.kind === 'twin' ? 0 : 'not known'));
  const axis = spec.axis ?? 0;
  if (!now.axes[axis]) return undefined;
  const value = axisValue(now, axis, signal);
  const scale = scaleOf(now, axis);
  return scale ? `${value} (${describeValue(profile, spec, value, { ...scale, leadMm: leadOf(axis) })})` : `${value}`;
}
