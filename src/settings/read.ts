// Which parameters count as settings, and reading them from a module.

import type { CallOptions } from '../host/axis.js';
import { effectOf, MOTION_STATE } from '../host/effects.js';
import { displayScale } from '../host/identity.js';
import type { Module } from '../host/module.js';
import { fromWire, readCommand } from '../host/values.js';
import { VARIABLES } from '../profile/global-parameters.js';
import type { ParameterSpec } from '../profile/parameter.js';
import type { Profile } from '../profile/profile.js';
import type { Scale } from '../profile/units.js';
import { isErrorStatus } from '../protocol/status.js';
import { withAxis } from '../twin/axis-prefix.js';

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
export function readableParameters({ axisProfiles, globalParameters }: Profile): ParameterSpec[] {
  return [...axisProfiles.flatMap(({ parameters }) => parameters), ...globalParameters].filter(
    (spec) => effectOf(readCommand(spec), false) === 'read',
  );
}

/** What a backup holds. Bank 3 belongs to the running program, and the EEPROM magic is a command in disguise. */
export function backedUpParameters(profile: Profile): ParameterSpec[] {
  return readableParameters(profile).filter(
    (spec) =>
      !whyNoSetting(spec) && (spec.bank === undefined || (spec.access === 'RWE' && spec.name !== 'eepromMagic')),
  );
}

/** Such as `maxCurrent`, or `axis1.maxCurrent`. */
export const nameOf = ({ name, axis = 0 }: ParameterSpec): string => withAxis(axis, name);

/** Such as `maximum current of axis 1`. */
export const titleOf = ({ title, axis }: ParameterSpec): string =>
  axis === undefined ? title : `${title} of axis ${axis}`;

export const STORABLE_VARIABLES: readonly ParameterSpec[] = VARIABLES.filter(({ access }) => access === 'RWE');

/** By axis. Undefined where the physical units are not known. The module must have been identified. */
export async function readScales(module: Module, options?: CallOptions): Promise<(Scale | undefined)[]> {
  const scales: (Scale | undefined)[] = [];
  for (const session of module.session(options).everyAxis()) scales.push(await displayScale(session));
  return scales;
}

/** Leaves out what the module refuses, such as a parameter of later firmware. */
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
