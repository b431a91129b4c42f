// The plain number that a quantity stands for in the value of an instruction.
import { TICK_US } from '../../profile/family.js';
import { INT32, type ParameterSpec, type ParameterUnit } from '../../profile/parameter.js';
import type { Profile } from '../../profile/profile.js';
import * as units from '../../profile/units.js';
import { type Instruction, MoveType, Opcode } from '../../protocol/instructions.js';
import { counted } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import type { Dimension, WrittenQuantity } from '../syntax/written-quantity.js';

/** What the value of an instruction measures. */
export type Measure = Pick<ParameterSpec, 'title' | 'unit' | 'min' | 'max'>;

export interface InternalNumber {
  readonly value: number;
  /** Such as `12800 microsteps`, or `about 839`. */
  readonly words: string;
}

interface Conversion {
  readonly dimensions: readonly Dimension[];
  readonly examples: string;
  /** What follows the number in a message. */
  readonly noun?: string;
}

const CONVERSIONS: Partial<Record<ParameterUnit, Conversion>> = {
  microsteps: { dimensions: ['length', 'angle'], examples: 'mm, rev or deg', noun: 'microstep' },
  speed: { dimensions: ['linearSpeed', 'speed'], examples: 'mm/s or rpm' },
  acceleration: { dimensions: ['linearAcceleration', 'acceleration'], examples: 'mm/s2 or rpm/s' },
  current: { dimensions: ['current'], examples: 'A' },
  ticks: { dimensions: ['time'], examples: 's or ms', noun: 'tick' },
  ms: { dimensions: ['time'], examples: 's or ms' },
};

/** How many turns, rpm or rpm/s one of these is, for a lead of 1 mm. */
const PER_LEAD: Partial<Record<Dimension, number>> = { length: 1, linearSpeed: 60, linearAcceleration: 60 };

const WAITING_TIME: Measure = { title: 'waiting time', unit: 'ticks', min: 0, max: INT32[1] };

/** Undefined where the value is only a number, as in COMP. */
export function measureOf(profile: Profile, cell: Instruction): Measure | undefined {
  const { opcode, type } = cell;
  if (opcode === Opcode.WAIT) return WAITING_TIME;
  if (opcode === Opcode.ROR || opcode === Opcode.ROL) return { ...profile.parameter('targetSpeed'), title: 'speed' };
  if (opcode === Opcode.SCO || (opcode === Opcode.MVP && type !== MoveType.COORD)) {
    const title = opcode === Opcode.MVP && type === MoveType.REL ? 'distance' : 'position';
    return { ...profile.parameter('targetPosition'), title };
  }
  const parameter = profile.parameterOf(cell);
  return parameter?.unit && CONVERSIONS[parameter.unit] ? parameter : undefined;
}

function wholeTime({ text, value }: WrittenQuantity, unitUs: number): number {
  if (Number.isInteger(value / unitUs)) return value / unitUs;
  throw new InputError(`${text} is not a multiple of ${unitUs / 1000} ms`);
}

function exactValue(profile: Profile, unit: ParameterUnit, quantity: WrittenQuantity, scale?: units.Scale): number {
  const { text, value, dimension } = quantity;
  if (dimension === 'time') return wholeTime(quantity, unit === 'ticks' ? TICK_US : 1000);
  if (!scale) throw new InputError(`${text} cannot be converted, since the settings of this motor are not known`);
  if (unit === 'current') return units.amperesToCurrent(value, units.ratingAt(profile, scale.vsense));
  const perLead = PER_LEAD[dimension];
  if (perLead && !scale.leadMm) {
    throw new InputError(
      `to convert ${text}, the lead is needed: write it in the rig file, as in "lead: 5mm". An editor finds that file by the comment "// tmcl: rig FILE"`,
    );
  }
  const turning = perLead && scale.leadMm ? (value * perLead) / scale.leadMm : value;
  if (unit === 'microsteps') return turning * units.microstepsPerTurn(scale.microstepResolution);
  return unit === 'speed' ? units.rpmToSpeed(turning, scale) : units.rpmPerSecondToAcceleration(turning, scale);
}

/** Throws an InputError that says why there is no such number. A time needs no `scale`. */
export function internalNumber(
  profile: Profile,
  measure: Measure | undefined,
  quantity: WrittenQuantity,
  scale: units.Scale | undefined,
): InternalNumber {
  const { text, dimension } = quantity;
  const conversion = measure?.unit && CONVERSIONS[measure.unit];
  if (!measure?.unit || !conversion) throw new InputError(`${text} cannot be converted, since this value has no unit`);
  const { title, unit, min, max } = measure;
  if (!conversion.dimensions.includes(dimension)) {
    throw new InputError(`${text} has the wrong unit: the ${title} can be converted from ${conversion.examples}`);
  }
  const exact = exactValue(profile, unit, quantity, scale);
  // Both directions round alike, so that a move back ends where the move forward began.
  const value = Math.sign(exact) * Math.round(Math.abs(exact)) + 0;
  const isRate = unit === 'speed' || unit === 'acceleration';
  const divisor = `${unit === 'speed' ? 'pulse' : 'ramp'} divisor`;
  if (value < min || value > max) {
    const advice = isRate && Math.abs(value) > max ? `; lower the ${divisor}` : '';
    const range = unit === 'current' ? 'the currents that this module can set' : `the range of ${min} to ${max}`;
    throw new InputError(`${text} ${unit === 'current' ? 'is' : `would be ${value},`} outside ${range}${advice}`);
  }
  if (value === 0 && exact !== 0) {
    throw new InputError(`${text} is so small that it would be 0${isRate ? `; raise the ${divisor}` : ''}`);
  }
  const number = conversion.noun ? counted(value, conversion.noun) : `${value}`;
  return { value, words: unit === 'current' || Math.abs(exact - value) > 1e-6 ? `about ${number}` : number };
}
