// What the sibling modules have in common, as changes to the tables of the TMCM-1180.
import {
  AXIS_PARAMETERS,
  type AxisParameterName,
  MAX_INTERNAL,
  OPTIONAL_AXIS_PARAMETERS,
  type OptionalAxisParameterName,
} from './axis-parameters.js';
import {
  MODULE_SETTINGS,
  OPTIONAL_MODULE_SETTINGS,
  type OptionalSettingName,
  type SettingName,
} from './global-parameters.js';
import { changeParameters, type ParameterChanges, type ParameterSpec } from './parameter.js';
import type { ModuleData } from './profile.js';
import { ALL_SEARCH_MODES } from './search-modes.js';

type Changes<Name extends string, Optional> = ParameterChanges<Name> & { readonly added: readonly Optional[] };
type Origin = 'manual' | 'list';

const SEARCH_MODES_HELP =
  '1 left switch; 2 right, then left; 3 right, then as 4; 4 middle of the left switch; 5 and 6 home switch, to the left and right, turning at a limit switch; 7 and 8 the same without limit switches. Add 64 to 1 to 4 to swap left and right, or 128 to 5 to 8 to invert the home input';

/** What changes on every sibling with a TMC262. */
export const TMC262_CHANGES = {
  microstepResolution: { default: 8 },
  chopperBlankTime: { help: 'Comparator blanking' },
  vsense: { help: 'The sense voltage scale. 0 doubles the current' },
  referenceSearchMode: { min: 1, max: 136, choices: ALL_SEARCH_MODES, help: SEARCH_MODES_HELP },
  endSwitchDistance: {
    help: 'From the zero point to the limit switch at the other end, after a search in mode 2 or 3',
  },
  stepDirMode: { min: 0, max: 1, help: '1 hands the motor to the step and direction inputs' },
} as const satisfies ParameterChanges<AxisParameterName>['changed'];

export const HOME_SWITCH = { title: 'home switch status', help: 'The level of the home input' } as const;

/** A test suite for a real TMCM-3110 relies on the sign. The manuals that were read give none. */
export const SIGNED_ACCELERATION = {
  min: -MAX_INTERNAL,
  max: MAX_INTERNAL,
  help: 'The present acceleration. It is negative while the speed, with its sign, falls',
} as const;

export function siblingAxisParameters(
  origin: Origin,
  changes: Changes<AxisParameterName, OptionalAxisParameterName>,
): ParameterSpec<AxisParameterName>[] {
  const added = OPTIONAL_AXIS_PARAMETERS.filter(({ name }) => changes.added.includes(name));
  return changeParameters([...AXIS_PARAMETERS, ...added], origin, changes);
}

export function siblingSettings(
  origin: Origin,
  { added, without = [], ...changes }: Changes<SettingName, OptionalSettingName>,
): ParameterSpec<SettingName>[] {
  const rows = [...MODULE_SETTINGS, ...OPTIONAL_MODULE_SETTINGS.filter(({ name }) => added.includes(name))];
  // No list shows the first two, not even for modules that are known to have them.
  const unlisted = origin === 'list' ? ({ origin: 'sibling' } as const) : {};
  const changed = {
    eepromMagic: unlisted,
    eepromLock: unlisted,
    lastError: { origin: 'sibling' as const },
    ...changes.changed,
  };
  return changeParameters(rows, origin, { ...changes, without: ['externalEncoder', ...without], changed });
}

interface Motor {
  readonly torqueNm: number;
  readonly amperes: number;
  readonly pullOut: number;
  readonly inertiaKgm2: number;
}

// Assumed motors. As for the TMCM-1180, `pullOut` is 0.127 x the torque for each ampere / the inductance of a coil.
/** The vendor's QSH4218-51-10-049, taken to have 8 mH. */
export const MOTOR_42_MM: Motor = { torqueNm: 0.49, amperes: 1, pullOut: 7.8, inertiaKgm2: 6.8e-6 };
/** The vendor's QSH5718-51-28-101, taken to have 2.2 mH. */
export const MOTOR_57_MM: Motor = { torqueNm: 1.01, amperes: 2.8, pullOut: 21, inertiaKgm2: 2.75e-5 };
/** The motor of the PD42-3-1140, taken to have 2.1 mH. */
export const MOTOR_PD42_3: Motor = { torqueNm: 0.44, amperes: 2, pullOut: 13, inertiaKgm2: 6.8e-6 };

/** This motor on 24 V, behind a driver with this full current. */
export function driving(motor: Motor, fullScaleAmperes: number): Pick<ModuleData, 'motor' | 'fullScaleAmperes'> {
  const { torqueNm, amperes, pullOut, inertiaKgm2 } = motor;
  const holdingTorqueNm = Number(((torqueNm * fullScaleAmperes) / amperes).toPrecision(3));
  return { fullScaleAmperes, motor: { holdingTorqueNm, pullOut, inertiaKgm2, supplyVolts: 24 } };
}
