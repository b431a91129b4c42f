// The part of the machine that can change while the module runs.
import type { Profile } from '../profile/profile.js';
import type { Rig } from './rig.js';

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

export interface World {
  /** 0 to 1023. */
  in0: number;
  /** 0 to 1023. */
  in1: number;
  shutdown: 'low' | 'high';
  /** Friction. */
  torqueNm: number;
  supplyVolts: number;
  temperatureCelsius: number;
  /** 0 or 1 forces the input; `auto` follows the shaft. */
  leftSwitch: 0 | 1 | 'auto';
  rightSwitch: 0 | 1 | 'auto';
  /** Every fault that is present; an empty list mends them. */
  driverFaults: readonly Fault[];
  /** Signed pulses a second at the step and direction inputs, 250,000 at most. */
  stepRate: number;
}

/** The part that each axis has for itself, and the part of the rest that reaches its driver. */
export type AxisWorld = Pick<World, 'torqueNm' | 'leftSwitch' | 'rightSwitch' | 'driverFaults' | 'stepRate'>;
export type SharedWorld = Pick<World, 'shutdown' | 'supplyVolts' | 'temperatureCelsius'>;

/** By port number. */
export const INPUTS = ['in0', 'in1'] as const;

export function initialWorld(profile: Profile, rig: Rig): World {
  return {
    in0: rig.inputs?.in0 ?? 0,
    in1: rig.inputs?.in1 ?? 0,
    shutdown: 'high',
    torqueNm: rig.load?.torqueNm ?? 0,
    supplyVolts: rig.supplyVolts ?? profile.motor.supplyVolts,
    temperatureCelsius: 25,
    leftSwitch: 'auto',
    rightSwitch: 'auto',
    driverFaults: [],
    stepRate: 0,
  };
}
