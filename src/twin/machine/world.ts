// The part of the machine that can change while the module runs.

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
