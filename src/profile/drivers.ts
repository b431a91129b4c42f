// The driver chips: how each detects a stall, and the bits in which the firmware reports what it finds.

export type DriverFlagName =
  | 'stall'
  | 'overtemperature'
  | 'overtemperatureWarning'
  | 'shortA'
  | 'shortB'
  | 'openLoadA'
  | 'openLoadB'
  | 'undervoltage'
  | 'standstill';

export interface DriverChip {
  readonly name: string;
  /** The reading of `stallGuard2` falls from 1023 to 0 with the load. That of `stallGuard` rises from 0 to 7. */
  readonly stallDetection: 'stallGuard2' | 'stallGuard';
  /** The bits of the driver flags; 0 for what the chip does not report. */
  readonly flags: Readonly<Record<DriverFlagName, number>>;
  /** The bits of the extended error flags. A motion command always clears them. */
  readonly errorFlags: { readonly stall: number; readonly deviation: number; readonly clearedByReading: boolean };
}

// biome-ignore format: a table
export const TMC262: DriverChip = {
  name: 'TMC262',
  stallDetection: 'stallGuard2',
  flags: {
    stall: 1, overtemperature: 2, overtemperatureWarning: 4, shortA: 8, shortB: 16, openLoadA: 32, openLoadB: 64,
    standstill: 128, undervoltage: 0,
  },
  errorFlags: { stall: 1, deviation: 2, clearedByReading: true },
};

// biome-ignore format: a table
export const TMC249: DriverChip = {
  name: 'TMC249',
  stallDetection: 'stallGuard',
  flags: {
    shortA: 1, shortB: 2, openLoadA: 4, openLoadB: 8, undervoltage: 32, overtemperatureWarning: 64, overtemperature: 128,
    stall: 0, standstill: 0,
  },
  errorFlags: { deviation: 1, stall: 2, clearedByReading: false },
};
