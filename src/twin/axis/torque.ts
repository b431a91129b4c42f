// Torque and the stall readings. They are a model made from the motor's winding data, not measurements.
import type { Mechanics } from './mechanics.js';

export const MAX_READING = 1023;
/** Assumed: a stalled shaft catches on again only below this speed. */
export const PULL_IN_RPM = 60;

/** Proportional to the current, until the supply can no longer drive that current at this speed. */
export function availableTorqueNm(mechanics: Mechanics, amperes: number, supplyVolts: number, rpm: number): number {
  const fromCurrent = (mechanics.holdingTorqueNm * amperes) / mechanics.fullScaleAmperes;
  const fromSupply = mechanics.pullOut * supplyVolts;
  return fromCurrent * rpm > fromSupply ? fromSupply / rpm : fromCurrent;
}

/** Friction opposes the motion, so it helps while braking. */
export function neededTorqueNm(mechanics: Mechanics, frictionNm: number, turnsPerSecondSquared: number): number {
  return Math.abs(frictionNm + mechanics.inertiaKgm2 * 2 * Math.PI * turnsPerSecondSquared);
}

/** Falls linearly with the share of the available torque that is used. */
export function stallGuardReading(mechanics: Mechanics, torqueShare: number, threshold: number): number {
  const reading = mechanics.unloadedReading * (1 - torqueShare) + mechanics.readingPerThreshold * threshold;
  return reading > 0 ? Math.min(MAX_READING, Math.round(reading)) : 0;
}

const MAX_LOAD_VALUE = 7;

/** The reading of the older stallGuard, which rises with that share. */
export function loadValue(torqueShare: number): number {
  return Math.min(MAX_LOAD_VALUE, Math.floor((MAX_LOAD_VALUE + 1) * torqueShare));
}
