// The TMCM-1180 with firmware V4.42, on the motor of the PD86-1180. assumptions.ts says which figures are assumed.
import { CLASSIC_INSTRUCTIONS } from '../protocol/instructions.js';
import { AXIS_PARAMETERS } from './axis-parameters.js';
import { TMC262 } from './drivers.js';
import { MODULE_SETTINGS } from './global-parameters.js';
import { Port, PortBank, SUPPLY_PORT, TEMPERATURE_PORT } from './ports.js';
import { BUILT_IN_PRESCALER } from './prescalers.js';
import { defineProfile, type Profile } from './profile.js';

export const TMCM_1180: Profile = defineProfile({
  name: 'TMCM-1180',
  driveName: 'PD86-1180',
  firmware: { name: 'V4.42', text: '1180V442', number: 0x049c_042a },
  documented: { interrupts: false, pins: true, allPins: true },
  axes: 1,
  driver: TMC262,
  instructions: CLASSIC_INSTRUCTIONS,
  axisParameters: AXIS_PARAMETERS,
  settings: MODULE_SETTINGS,
  inputs: 2,
  outputs: 2,
  analogue: { 0: 'in0', 1: 'in1' },
  analogueMax: 1023,
  otherPorts: [
    {
      bank: PortBank.digital,
      port: Port.shutdown,
      title: 'the level of the shutdown input',
      documented: false,
      kind: 'shutdown',
    },
    SUPPLY_PORT,
    TEMPERATURE_PORT,
  ],
  referenceInput: 'left',
  fullScaleAmperes: 5.5,
  vsenseDoublesCurrent: false,
  minSupplyVolts: 18,
  prescaler: BUILT_IN_PRESCALER,
  // The manual's table of prescalers implies that each step is worth 4 counts.
  builtInEncoder: { steps: 256, counts: 1024 },
  motor: { holdingTorqueNm: 7, pullOut: 36, inertiaKgm2: 2.7e-4, supplyVolts: 48 },
  replyToRelativeMove: 'target',
  arrivalReports: 'oneAxis',
});
