// The body of a `set`: a change to the machine while the module runs.
import { FAULTS, type World } from '../twin/world.js';
import { listOf, mapping, oneOf, parseData, plainNumber, quantity } from './fields.js';
import { inputs, supply, torque } from './rig-schema.js';

const MAX_STEP_RATE = 250_000;
const forcedSwitch = oneOf([0, 1, 'auto']).describe('0 or 1 forces the input; auto follows the shaft again');

export const worldChangeSchema = mapping({
  ...inputs,
  shutdown: oneOf(['low', 'high']).describe('The level at the shutdown input'),
  torque,
  supply,
  temperature: quantity('temperature', [-100, 300], 'C').describe('Such as 60C'),
  leftSwitch: forcedSwitch,
  rightSwitch: forcedSwitch,
  driverFaults: listOf(oneOf(FAULTS), 'faults, such as [openLoadA]').describe('Every fault present; [] mends them'),
  stepRate: plainNumber([-MAX_STEP_RATE, MAX_STEP_RATE]).describe('Signed pulses a second at the step input'),
})
  .partial()
  .transform(({ torque, supply, temperature, ...unchanged }): Partial<World> => {
    const change = { ...unchanged, torqueNm: torque, supplyVolts: supply, temperatureCelsius: temperature };
    return Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
  });

/** Reads `{ in0: 'high', torque: '0.5Nm' }` and its like, or throws an InputError that names the key. */
export function parseWorldChange(value: unknown): Partial<World> {
  return parseData(worldChangeSchema, value);
}
