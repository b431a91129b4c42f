// Values as a person types them: a plain number is in internal units, and one with a unit is physical.
import { TICK_US } from '../profile/family.js';
import type { ParameterSpec, ParameterUnit } from '../profile/parameter.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { parseDurationUs, parseQuantity } from '../text/quantity.js';
import { requireUnits } from './identity.js';
import type { Session } from './session.js';
import { type Quantity, toInternal } from './values.js';

type Parser = (text: string) => Quantity;

const WHOLE_NUMBER = /^\s*[+\-\u2212]?\d+\s*$/;

function internalOr(physical: Parser): Parser {
  return (text) => (WHOLE_NUMBER.test(text) ? Number(text.replace('\u2212', '-')) : physical(text));
}

export const parsePosition = internalOr((text) => ({ turns: parseQuantity(text, 'angle') }));
export const parseSpeed = internalOr((text) => ({ rpm: parseQuantity(text, 'speed') }));
export const parseCurrent = internalOr((text) => ({ amperes: parseQuantity(text, 'current') }));
export const parseAcceleration = internalOr((text) => {
  if (/rpm\s*\/\s*s\s*$/i.test(text)) return { rpmPerSecond: parseQuantity(text.replace(/\/\s*s\s*$/i, ''), 'speed') };
  throw new InputError(`"${clip(text)}" is no acceleration: expected internal units, or a figure such as 600rpm/s`);
});

const timeIn = (unitUs: number): Parser =>
  internalOr((text) => {
    const count = parseDurationUs(text) / unitUs;
    if (Number.isInteger(count)) return count;
    throw new InputError(`"${clip(text)}" is not a multiple of ${unitUs / 1000}ms`);
  });

const PARSERS: Partial<Record<ParameterUnit, Parser>> = {
  microsteps: parsePosition,
  speed: parseSpeed,
  acceleration: parseAcceleration,
  current: parseCurrent,
  ticks: timeIn(TICK_US),
  ms: timeIn(1000),
};

/** The internal value for this parameter, within its range. A unit is never dropped: it is converted or refused. */
export async function parseValue(session: Session, spec: ParameterSpec, text: string): Promise<number> {
  const plain = internalOr(() => {
    throw new InputError(`"${clip(text)}" is not a whole number from ${spec.min} to ${spec.max}`);
  });
  let value: Quantity;
  try {
    value = ((spec.unit && PARSERS[spec.unit]) ?? plain)(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${spec.title}: ${error.message}`) : error;
  }
  if (!WHOLE_NUMBER.test(text)) await requireUnits(session);
  return toInternal(session, spec, value);
}
