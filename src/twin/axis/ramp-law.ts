// The course that the TMC428 takes from any speed and distance, one segment at a time.
//
// The chip slews its speed towards a wanted speed, which it derives from the distance left:
//
//   speed          ____________________ maximum speed
//                 /                    \
//                /                      \   position mode: speed² = 2 a d
//               /                        \  soft mode: speed = 2 a d / 2048, an exponential
//              /                          \__ minimum speed, from which it stops dead
//   __________/                              |______ time
//
// The two laws are assumed: they fit the data sheet, which does not publish the chip's own.
import { NEVER } from '../api.js';
import { ageOfDistanceUs, jumpToSpeed, type Segment } from './segment.js';

export interface RampLimits {
  maxSpeed: number;
  minSpeed: number;
  /** The acceleration, in units of speed a second. */
  slew: number;
  soft: boolean;
}

/** In steps: far above rounding noise, and far below anything that the counter shows. */
const TOLERANCE = 1e-5;
/** Soft mode wants a speed of (the squared speed that could be shed on the way) / (2 x this). */
const SOFT_KNEE = 1024;

function setCourse(segment: Segment, slope: number, endSpeed: number, durationUs: number): void {
  segment.slope = slope;
  segment.decay = 0;
  segment.endSpeed = endSpeed;
  segment.durationUs = Math.min(durationUs, NEVER);
  segment.lands = false;
}

export function holdSpeed(segment: Segment): void {
  if (segment.startSpeed === 0) jumpToSpeed(segment, 0);
  setCourse(segment, 0, segment.startSpeed, NEVER);
}

function slewTo(segment: Segment, speed: number, slew: number): void {
  const change = speed - segment.startSpeed;
  if (change === 0 || slew === 0) holdSpeed(segment);
  else setCourse(segment, change > 0 ? slew : -slew, speed, (1e6 * Math.abs(change)) / slew);
}

/** Velocity mode. A reversal passes through rest. */
export function steerToSpeed(segment: Segment, speed: number, slew: number): void {
  if (segment.startSpeed === 0) segment.direction = Math.sign(speed) | 0;
  slewTo(segment, Math.max(0, speed * segment.direction), slew);
}

/** The speed that the chip wants with this many steps to go. */
export function wantedSpeed(steps: number, stepsPerUnit: number, limits: RampLimits): number {
  const sheddable = (2 * limits.slew * steps) / stepsPerUnit;
  const curve = limits.soft ? sheddable / (2 * SOFT_KNEE) : Math.sqrt(sheddable);
  return steps === 0 ? 0 : Math.min(limits.maxSpeed, Math.max(limits.minSpeed, curve));
}

/** Position and soft mode. `toGo` is the signed distance from the segment's whole start step to the target. */
export function steerToTarget(segment: Segment, toGo: number, limits: RampLimits): void {
  if (segment.startSpeed === 0) segment.direction = Math.sign(toGo) | 0;
  const { startSpeed: speed, stepsPerUnit } = segment;
  const { slew, minSpeed } = limits;
  const distance = toGo * segment.direction - segment.startFraction;
  const brakingSteps = (Math.max(0, speed * speed - minSpeed * minSpeed) * stepsPerUnit) / (2 * slew);
  if (slew === 0 || segment.direction === 0) holdSpeed(segment);
  else if (brakingSteps > distance + TOLERANCE) slewTo(segment, 0, slew);
  else if (distance <= TOLERANCE) land(segment, 0);
  else approach(segment, distance, limits);
}

function land(segment: Segment, distance: number): void {
  if (distance === 0) setCourse(segment, 0, 0, 0);
  else segment.durationUs = Math.min(segment.durationUs, ageOfDistanceUs(segment, distance));
  segment.lands = true;
}

/** The target is ahead, and the motor can stop on it. */
function approach(segment: Segment, distance: number, { maxSpeed, minSpeed, slew, soft }: RampLimits): void {
  const { startSpeed: speed, stepsPerUnit } = segment;
  /** The steps it takes to shed or gain one unit of squared speed. */
  const stepsPerSquare = stepsPerUnit / (2 * slew);
  const softStepsPerUnit = 2 * SOFT_KNEE * stepsPerSquare;
  const sheddable = distance / stepsPerSquare;
  /** How far the point lies ahead where the wanted speed falls below the present one. */
  const untilCurve = distance - (soft ? speed * softStepsPerUnit : speed * speed * stepsPerSquare);
  // A wanted speed below 1 makes no steps, so with no minimum speed a soft approach dies out before the target.
  const diesOut = soft && minSpeed === 0 && softStepsPerUnit >= 1;
  const floor = Math.min(maxSpeed, soft ? Math.max(1, minSpeed) : minSpeed);

  if (diesOut && speed <= 1 && distance <= softStepsPerUnit + 1) {
    segment.startSpeed = 0;
    holdSpeed(segment);
  } else if (speed > maxSpeed || maxSpeed === 0) {
    slewTo(segment, maxSpeed, slew);
  } else if (speed < floor || (speed < maxSpeed && untilCurve > TOLERANCE)) {
    const sum = sheddable + speed * speed;
    const meetsCurve = soft ? Math.sqrt(SOFT_KNEE ** 2 + sum) - SOFT_KNEE : Math.sqrt(sum / 2);
    slewTo(segment, Math.min(maxSpeed, Math.max(floor, meetsCurve)), slew);
  } else if (speed === floor && !(diesOut && untilCurve > TOLERANCE)) {
    holdSpeed(segment);
  } else if (untilCurve > TOLERANCE) {
    setCourse(segment, 0, speed, (1e6 * untilCurve) / (speed * stepsPerUnit));
    return;
  } else if (!soft) {
    slewTo(segment, floor, slew);
  } else if (speed > SOFT_KNEE || untilCurve < -TOLERANCE) {
    // Above the knee the exponential falls faster than the motor may brake; they meet again below it.
    const meetsCurve = SOFT_KNEE - Math.sqrt(Math.max(0, SOFT_KNEE ** 2 - sheddable + speed * speed));
    slewTo(segment, Math.max(floor, meetsCurve), slew);
  } else {
    const decay = slew / SOFT_KNEE;
    setCourse(segment, -decay * speed, floor, (1e6 * Math.log(speed / floor)) / decay);
    segment.decay = decay;
    return;
  }
  if (segment.direction === 0) return;
  const covered = segment.slope === 0 ? Infinity : Math.abs(segment.endSpeed ** 2 - speed * speed) * stepsPerSquare;
  if (covered >= distance - TOLERANCE) land(segment, distance);
}
