// The TMCM-1180 with firmware V4.42, on the motor of the PD86-1180. assumptions.ts says which figures are assumed.
import { CLASSIC_INSTRUCTIONS } from '../protocol/instructions.js';
import { AXIS_PARAMETERS } from './axis-parameters.js';
import { GLOBAL_PARAMETERS } from './global-parameters.js';
import { Interrupt } from './interrupts.js';
import { Port, PortBank } from './ports.js';
import { defineProfile, type Profile } from './profile.js';

export const TMCM_1180: Profile = defineProfile({
  name: 'TMCM-1180',
  firmware: { name: 'V4.42', text: '1180V442', number: (1180 << 16) | (4 << 8) | 42 },
  axes: 1,
  instructions: CLASSIC_INSTRUCTIONS,
  axisParameters: AXIS_PARAMETERS,
  globalParameters: GLOBAL_PARAMETERS,
  interrupts: [
    { number: Interrupt.timer0, title: 'timer 0', setting: 'period' },
    { number: Interrupt.timer1, title: 'timer 1', setting: 'period' },
    { number: Interrupt.timer2, title: 'timer 2', setting: 'period' },
    { number: Interrupt.targetReached, title: 'target position reached' },
    { number: Interrupt.stall, title: 'stop on stall' },
    { number: Interrupt.deviation, title: 'encoder deviation' },
    { number: Interrupt.leftSwitch, title: 'left switch', setting: 'edge' },
    { number: Interrupt.rightSwitch, title: 'right switch', setting: 'edge' },
    { number: Interrupt.input0, title: 'input 0', setting: 'edge' },
    { number: Interrupt.input1, title: 'input 1', setting: 'edge' },
  ],
  ports: [
    { bank: PortBank.digital, port: 0, title: 'IN_0 as 0 or 1', documented: true },
    { bank: PortBank.digital, port: 1, title: 'IN_1 as 0 or 1', documented: true },
    { bank: PortBank.digital, port: Port.shutdown, title: 'the level of the shutdown input', documented: false },
    { bank: PortBank.digital, port: Port.all, title: 'both inputs as bits', documented: true },
    { bank: PortBank.analogue, port: 0, title: 'IN_0 as 0 to 1023', documented: true },
    { bank: PortBank.analogue, port: 1, title: 'IN_1 as 0 to 1023', documented: true },
    { bank: PortBank.analogue, port: Port.supply, title: 'the supply in 0.1 V', documented: false },
    { bank: PortBank.analogue, port: Port.temperature, title: 'the temperature in °C', documented: false },
    { bank: PortBank.outputs, port: 0, title: 'OUT_0', documented: true },
    { bank: PortBank.outputs, port: 1, title: 'OUT_1', documented: true },
    { bank: PortBank.outputs, port: Port.all, title: 'both outputs as bits', documented: true },
  ],
  analogueMax: 1023,
  digitalThreshold: 512,
  fullScaleAmperes: 5.5,
  minSupplyVolts: 18,
  // The manual's table of prescalers implies that each step is worth 4 counts.
  builtInEncoder: { steps: 256, counts: 1024 },
  motor: { holdingTorqueNm: 7, pullOut: 36, inertiaKgm2: 2.7e-4, supplyVolts: 48 },
  replyToRelativeMove: 'target',
});
