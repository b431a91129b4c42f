// What a rig file may say. Positions keep their dimension here, since millimetres mean nothing until `lead` is known.
import type { z } from 'zod';
import { DEFAULT_PROFILE } from '../profile/modules.js';
import { parseDurationUs, parseQuantityOf } from '../text/quantity.js';
import {
  expected,
  field,
  listOf,
  mapping,
  plainNumber,
  QUANTITY_JSON,
  quantity,
  quantityText,
  within,
} from './fields.js';
import { withPlainMinus } from './untyped-data.js';

export interface Position {
  value: number;
  dimension: 'angle' | 'length';
  written: string;
}

const position = field(QUANTITY_JSON, (value): Position => {
  const written = quantityText(value);
  return { ...parseQuantityOf(written, ['angle', 'length']), written };
});

const TWO_POSITIONS = 'two positions, such as [8rev, 8.5rev]';
const span = listOf(position, TWO_POSITIONS).length(2, `expected ${TWO_POSITIONS}`);

export const supply = quantity('voltage', [0, 100], 'V').describe('The supply, such as 24V. Default: 48V');
export const torque = quantity('torque', [0, 1000], 'Nm').describe('Friction, such as 0.5Nm: it opposes motion');

const { analogueMax } = DEFAULT_PROFILE;
const inputLevel = field(
  { anyOf: [{ enum: ['low', 'high'] }, { type: 'integer', minimum: 0, maximum: analogueMax }] },
  (written) => {
    const value = withPlainMinus(written);
    const word = typeof value === 'string' ? value.toLowerCase() : undefined;
    if (word === 'low' || word === 'high') return word === 'high' ? analogueMax : 0;
    if (typeof value === 'number' && Number.isInteger(value)) return within(value, [0, analogueMax], value);
    throw expected(`low, high or a whole number from 0 to ${analogueMax}`, value);
  },
);

export const inputs = {
  in0: inputLevel.describe('IN_0: low, high, or 0 to 1023'),
  in1: inputLevel.describe('IN_1: low, high, or 0 to 1023'),
};

const instructionTime = field(QUANTITY_JSON, (value) =>
  within(parseDurationUs(quantityText(value)), [1, 1e6], value, 'us'),
);

type Section<Shape extends z.ZodRawShape> = z.ZodType<Partial<z.output<z.ZodObject<Shape>>> | null>;

/** Every key is optional, and a section may be left empty. */
function section<Shape extends z.ZodRawShape>(shape: Shape, description: string): Section<Shape> {
  return mapping(shape).partial().nullable().describe(description) as Section<Shape>;
}

export const rigSchema = mapping({
  supply,
  lead: quantity('length', [0.001, 1e5], 'mm').describe(
    'The travel for one turn, such as 5mm. It allows positions in mm',
  ),
  start: position.describe('Where the shaft stands at power-up, such as 3rev. The step counter starts at 0'),
  switches: section(
    {
      left: position.describe('The left switch closes at and below this position'),
      right: position.describe('The right switch closes at and above this position'),
      reference: span.describe('The reference switch is closed between these two. It shares the left input'),
      hysteresis: position.describe('A switch opens this much later than it closed, such as 0.02rev'),
    },
    'Limit and reference switches. They follow the shaft, not the step counter',
  ),
  hardStops: section(
    {
      left: position.describe('The shaft cannot go below this position'),
      right: position.describe('The shaft cannot go above this position'),
    },
    'The mechanical ends of the travel',
  ),
  load: section(
    {
      torque,
      inertia: quantity('inertia', [0, 100], 'kgm2').describe("On top of the rotor's, such as 0.0004kgm2"),
    },
    'What the motor drives',
  ),
  inputs: section(inputs, 'The inputs at power-up. Default: low'),
  encoder: section(
    { counts: plainNumber([1, 1e6], 'integer').describe('Counts a turn') },
    'An external encoder. Default: the built-in one',
  ),
  instructionTime: instructionTime.describe('How long one instruction takes. Default: 100us'),
  motor: section(
    {
      holdingTorque: quantity('torque', [0.001, 1000], 'Nm').describe('At full current. Default: 7Nm'),
      pullOut: plainNumber([0.001, 1e4]).describe(
        'At speed, the torque in Nm is at most this x volts / rpm. Default: 36',
      ),
    },
    'The torque model',
  ),
  stallGuard: section(
    {
      unloaded: plainNumber([0, 1023]).describe('The reading with no load and a threshold of 0. Default: 600'),
      perThreshold: plainNumber([0, 100]).describe('What each step of the threshold adds to it. Default: 10'),
    },
    'The stallGuard2 model',
  ),
}).partial();

export type RigSpec = z.output<typeof rigSchema>;
