// The part of the machine that can change while the module runs.

import type { AxisProfile } from '../profile/axis-profile.js';
import type { InputName } from '../profile/ports.js';
import type { Profile } from '../profile/profile.js';
import { type AxisRig, axisRigOf, type Rig } from './rig.js';

export const FAULTS = [
  'overtemperature',
  'overtemperatureWarning',
  'shortA',
  'shortB',
  'openLoadA',
  'openLoadB',
  'switchCableOff',
] as const;

export type Fault = (typeof FAULTS)[number];

/** 1 presses the switch and 0 releases it; `auto` follows the shaft. */
type Forced = 0 | 1 | 'auto';

/** The part that each axis has for itself. */
export interface AxisWorld {
  /** Friction. */
  torqueNm: number;
  leftSwitch: Forced;
  rightSwitch: Forced;
  /** On an axis that has a home input. */
  homeSwitch?: Forced;
  /** Every fault that is present; an empty list mends them. */
  driverFaults: readonly Fault[];
  /** Signed pulses a second at the step and direction inputs, 250,000 at most. */
  stepRate: number;
}

/** The part of the rest that reaches the drivers. */
export interface SharedWorld {
  shutdown: 'low' | 'high';
  supplyVolts: number;
  temperatureCelsius: number;
}

type OtherAxes = { [Key in keyof AxisWorld as `axis${0 | 1 | 2 | 3 | 4 | 5}.${Key}`]?: AxisWorld[Key] };

/** The keys of an `AxisWorld` mean axis 0, and those of another axis have its prefix: `'axis1.torqueNm'`. */
export interface World extends AxisWorld, SharedWorld, Partial<Record<InputName, number>>, OtherAxes {
  /** The inputs go from 0 to 1023, or to 4095, depending on the module. */
  in0: number;
  in1: number;
}

export function initialAxisWorld(axis: AxisProfile, rig: AxisRig): AxisWorld {
  return {
    torqueNm: rig.load?.torqueNm ?? 0,
    leftSwitch: 'auto',
    rightSwitch: 'auto',
    ...(axis.switchInputs.home !== undefined && { homeSwitch: 'auto' }),
    driverFaults: [],
    stepRate: 0,
  };
}

/** With the part of axis 0, and without that of the other axes. */
export function initialWorld(profile: Profile, rig: Rig): World {
  const { torqueNm, ...ofAxis } = initialAxisWorld(profile.axis(0), axisRigOf(rig, 0));
  return {
    in0: 0,
    in1: 0,
    ...Object.fromEntries(profile.inputNames.map((name) => [name, rig.inputs?.[name] ?? 0])),
    shutdown: 'high',
    torqueNm,
    supplyVolts: rig.supplyVolts ?? profile.motor.supplyVolts,
    temperatureCelsius: 25,
    ...ofAxis,
  };
}
