// The microsteps, divisors, speed and acceleration that come nearest to a wanted motion.
//
// The acceleration window ties them together. Whatever the ramp divisor, a low pulse divisor rules out gentle ramps, and
// a high one rules out high speeds. A fast move with a gentle ramp therefore needs fewer microsteps. There are under
// 2,000 combinations, so all are tried.
import { MAX_INTERNAL } from '../profile/axis-parameters.js';
import type { Profile } from '../profile/profile.js';
import * as units from '../profile/units.js';

export interface RampChoice extends units.Scale {
  speedInternal: number;
  accelerationInternal: number;
}

interface WantedMotion {
  rpm?: number;
  rpmPerSecond?: number;
}

/** Within this share of the wish, a setting does the job. */
export const TOLERANCE = 0.01;
/** A smaller error is no reason to go further from the factory divisors. */
const NEGLIGIBLE = 0.001;

/** The nearest whole number within the range. */
const nearestIn = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, Math.round(value)));

function* scales(profile: Profile, resolutions: readonly number[]): Iterable<units.Scale> {
  const [pulse, ramp] = [profile.parameter('pulseDivisor'), profile.parameter('rampDivisor')];
  for (const microstepResolution of resolutions) {
    for (let pulseDivisor = pulse.min; pulseDivisor <= pulse.max; pulseDivisor++) {
      for (let rampDivisor = ramp.min; rampDivisor <= ramp.max; rampDivisor++) {
        yield { microstepResolution, pulseDivisor, rampDivisor };
      }
    }
  }
}

/** Compares by the first figure that differs. */
function isLess(costs: readonly number[], others: readonly number[]): boolean {
  return (costs.map((cost, i) => cost - (others[i] as number)).find((gap) => Math.abs(gap) > 1e-9) ?? 0) < 0;
}

/** What is not wanted in particular stays as near as it can to the factory's speed or acceleration. */
export function chooseRamp(profile: Profile, resolutions: readonly number[], wanted: WantedMotion): RampChoice {
  const factory = profile.factoryScale;
  const { maxPositioningSpeed, maxAcceleration } = profile.axis(0).defaults;
  const rpm = wanted.rpm ?? units.speedToRpm(maxPositioningSpeed, factory);
  const rpmPerSecond = wanted.rpmPerSecond ?? units.accelerationToRpmPerSecond(maxAcceleration, factory);
  const beyond = (errors: readonly number[], share: number): number =>
    errors.reduce((sum, error) => sum + Math.max(0, error - Math.log(1 + share)), 0);
  let best: { choice: RampChoice; costs: number[] } | undefined;
  for (const scale of scales(profile, resolutions)) {
    const { min, max } = units.accelerationWindow(scale);
    const highest = Math.min(max, MAX_INTERNAL);
    if (min > highest) continue;
    const speed = units.rpmToSpeed(rpm, scale);
    const acceleration = units.rpmPerSecondToAcceleration(rpmPerSecond, scale);
    const speedInternal = nearestIn(speed, 1, MAX_INTERNAL);
    const accelerationInternal = nearestIn(acceleration, min, highest);
    const [given, others]: [number[], number[]] = [[], []];
    (wanted.rpm === undefined ? others : given).push(Math.log(speedInternal / speed));
    (wanted.rpmPerSecond === undefined ? others : given).push(Math.log(accelerationInternal / acceleration));
    const costs = [
      // Too fast or too hard can lose steps, so it is worse than any shortfall.
      beyond(given, TOLERANCE),
      beyond(given.map(Math.abs), TOLERANCE),
      Math.abs(scale.microstepResolution - factory.microstepResolution),
      beyond(others, TOLERANCE),
      beyond(given.map(Math.abs), NEGLIGIBLE),
      beyond(others.map(Math.abs), TOLERANCE),
      Math.abs(scale.pulseDivisor - factory.pulseDivisor),
      Math.abs(scale.rampDivisor - factory.rampDivisor),
    ];
    if (!best || isLess(costs, best.costs)) best = { choice: { ...scale, speedInternal, accelerationInternal }, costs };
  }
  if (!best) throw new Error('there is no microstep resolution to choose from');
  return best.choice;
}

/** The internal speed that turns the shaft as fast on the new scale as `speedInternal` did on the old. 0 stays 0. */
export function rescaleSpeed(speedInternal: number, from: units.Scale, to: units.Scale): number {
  return speedInternal && nearestIn(units.rpmToSpeed(units.speedToRpm(speedInternal, from), to), 1, MAX_INTERNAL);
}
