// The encoder prescaler that comes nearest to counting in microsteps.
import type { ParameterSpec } from '../profile/parameter.js';
import type { PrescalerFormat } from '../profile/prescalers.js';
import { matchingPrescaler, microstepsPerTurn } from '../profile/units.js';

export interface PrescalerChoice {
  value: number;
  /** What the encoder then counts in one turn. */
  countedPerTurn: number;
}

/** The flags are low bits, so the factor goes in steps of the next higher one. */
export const prescalerStep = ({ flags }: PrescalerFormat): number => 2 ** (32 - Math.clz32(flags));

/** A format that counts fifths has room for 8/5, but its manual only shows the like of 1 + 3/5. */
function hasProperFraction(format: PrescalerFormat, value: number): boolean {
  return format.decode(value, 0).factor - format.decode(value - (value % format.one), 0).factor < 1;
}

/** With no flag set. */
export function choosePrescaler(
  format: PrescalerFormat,
  { max }: ParameterSpec,
  microstepResolution: number,
  countsPerTurn: number,
): PrescalerChoice {
  const step = prescalerStep(format);
  const countedWith = (value: number): number => format.decode(value, 0).factor * countsPerTurn;
  const miss = (value: number): number => Math.abs(countedWith(value) - microstepsPerTurn(microstepResolution));
  const nearest = Math.round(matchingPrescaler(format, microstepResolution, countsPerTurn) / step) * step;
  let value = Math.min(max - (max % step), Math.max(step, nearest));
  // A register with flags is narrow, and its factor need not rise with its value, so every value is tried.
  for (let other = step; format.flags !== 0 && other <= max && miss(value) > 0; other += step) {
    if (miss(other) < miss(value) - 1e-6 && hasProperFraction(format, other)) value = other;
  }
  return { value, countedPerTurn: Number(countedWith(value).toPrecision(12)) };
}
