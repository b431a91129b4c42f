// Which parameters count as settings, and reading them from a module.
import { effectOf, MOTION_STATE } from '../host/effects.js';
import type { CallOptions, Module } from '../host/module.js';
import { fromWire, readCommand } from '../host/values.js';
import { AXIS_PARAMETERS } from '../profile/axis-parameters.js';
import { Bank, GLOBAL_PARAMETERS, globalParameter, Setting } from '../profile/global-parameters.js';
import { STORED_VARIABLES } from '../profile/module.js';
import type { ParameterSpec } from '../profile/parameter.js';
import { isErrorStatus } from '../protocol/status.js';

export interface Reading {
  readonly spec: ParameterSpec;
  readonly value: number;
}

/** Why a settings file cannot carry this parameter; undefined if it can. */
export function whyNoSetting(spec: ParameterSpec): string | undefined {
  if (spec.bank === undefined && MOTION_STATE.has(spec.number)) return 'it is the state of the motor';
  return spec.access === 'R' || spec.default === undefined ? 'it is a measurement' : undefined;
}

/** All that can be read without changing it, the user variables apart. */
export const READABLE: readonly ParameterSpec[] = [...AXIS_PARAMETERS, ...GLOBAL_PARAMETERS].filter(
  (spec) => effectOf(readCommand(spec), false) === 'read',
);

/** What a backup holds. Bank 3 belongs to the running program, and the EEPROM magic is a command in disguise. */
export const SETTINGS: readonly ParameterSpec[] = READABLE.filter(
  (spec) =>
    whyNoSetting(spec) === undefined &&
    (spec.bank === undefined || (spec.access === 'RWE' && spec.number !== Setting.eepromMagic)),
);

export const STORED_VARIABLE_SPECS: readonly ParameterSpec[] = Array.from({ length: STORED_VARIABLES }).flatMap(
  (_, number) => globalParameter(number, Bank.variables) ?? [],
);

/** Leaves out what the module refuses, since a real V4.42 may lack the parameters of later firmware. */
export async function readParameters(
  module: Module,
  specs: readonly ParameterSpec[],
  options?: CallOptions,
): Promise<Reading[]> {
  const session = module.session(options);
  const readings: Reading[] = [];
  for (const spec of specs) {
    const { status, value } = await session.send(readCommand(spec));
    if (!isErrorStatus(status)) readings.push({ spec, value: fromWire(spec, value) });
  }
  return readings;
}
