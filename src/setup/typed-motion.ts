// Distances, speeds and accelerations as people type them, such as `120mm`, `3m/min` or `200mm/s2`.
import { microstepsPerTurn } from '../profile/units.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { parseQuantity, parseQuantityOf } from '../text/quantity.js';

/** What turns microsteps and millimetres into turns of the shaft. */
export interface Gearing {
  microstepResolution: number;
  leadMm?: number;
  /** What a message calls the lead when it is missing. */
  leadName: string;
}

const PLAIN = /^\s*[+\-\u2212]?(\d+(\.\d*)?|\.\d+)\s*$/;
const STEPS = '(?:[uµμ]|micro)?steps?';

/** Undefined unless the text is a number with no unit. */
export function plainNumber(text: string): number | undefined {
  return PLAIN.test(text) ? Number(text.replace('\u2212', '-')) : undefined;
}

/** The number before one of these units. */
function numberOf(text: string, spellings: string): number | undefined {
  const digits = text.replace(new RegExp(`(?:${spellings})\\s*$`, 'i'), '');
  return digits === text ? undefined : plainNumber(digits);
}

/** Undefined if the text has another unit. */
export const microstepsOf = (text: string): number | undefined => numberOf(text, STEPS);

export function turnsOf(text: string, { leadMm, leadName }: Pick<Gearing, 'leadMm' | 'leadName'>): number {
  const { value, dimension } = parseQuantityOf(text, ['angle', 'length']);
  if (dimension === 'angle') return value;
  if (leadMm === undefined) throw new InputError(`"${clip(text)}" needs ${leadName}, the travel for one turn`);
  return value / leadMm;
}

export function rpmOf(text: string, gearing: Gearing): number {
  const steps = numberOf(text, `pps|Hz|${STEPS}/s`);
  if (steps !== undefined) return (60 * steps) / microstepsPerTurn(gearing.microstepResolution);
  const [, distance, per] = /^(.*(?:m|deg|°))\s*\/\s*(s|min)\s*$/i.exec(text) ?? [];
  if (distance === undefined) return parseQuantity(text, 'speed');
  return turnsOf(distance, gearing) * (per?.toLowerCase() === 's' ? 60 : 1);
}

/** An acceleration is a speed for each second: rpm/s, rev/s2, mm/s^2. Undefined if the text does not end so. */
export function rpmPerSecondOf(text: string, gearing: Gearing): number | undefined {
  const speed = text.replace(/(?<=\/s)(?:\^?2|²)\s*$|(?<=rpm|pps|\/s)\/s\s*$/i, '');
  return speed === text ? undefined : rpmOf(speed, gearing);
}
