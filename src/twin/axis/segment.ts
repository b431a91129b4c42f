// One stretch of motion in closed form. Within it the direction is fixed and the speed is monotonic.
import { NEVER } from '../api.js';

/** A new one rests. */
export class Segment {
  /** 1 counts up, -1 counts down, 0 rests. */
  direction = 0;
  /** The whole steps made before it, on an odometer that never wraps. */
  startSteps = 0;
  /** How much of the next step was already done. */
  startFraction = 0;
  /** Without sign, in units of `stepsPerUnit`. */
  startSpeed = 0;
  /** Steps a second for each unit of speed. */
  stepsPerUnit = 1;
  /** How fast the speed grows, a second; while it decays, how fast at the start. */
  slope = 0;
  /** Above 0, the speed decays exponentially at this rate a second. */
  decay = 0;
  /** Segments meet between microseconds: this one is `leadUs` old at `startUs`. */
  startUs = 0;
  leadUs = 0;
  durationUs = NEVER;
  /** The first microsecond that belongs to the next segment. */
  endUs = NEVER;
  endSpeed = 0;
  /** Whether it ends at rest on the target. */
  lands = false;
}

/** Steps done, with the fraction, when the segment is this old. */
export function progressAfter(segment: Segment, ageUs: number): number {
  const { startFraction, startSpeed, stepsPerUnit, slope, decay } = segment;
  if (decay > 0) return startFraction - (stepsPerUnit * startSpeed * Math.expm1((-decay * ageUs) / 1e6)) / decay;
  return startFraction + (stepsPerUnit * ageUs * (startSpeed + slope * ageUs * 0.5e-6)) / 1e6;
}

function progressAt(segment: Segment, timeUs: number): number {
  return progressAfter(segment, timeUs - segment.startUs + segment.leadUs);
}

/** The odometer. A step counts once it is complete, so a move reaches its target only as it ends. */
export function stepsAt(segment: Segment, timeUs: number): number {
  return segment.startSteps + segment.direction * Math.floor(progressAt(segment, timeUs));
}

/** Without sign. */
export function speedAt(segment: Segment, timeUs: number): number {
  const ageUs = timeUs - segment.startUs + segment.leadUs;
  if (segment.decay > 0) return segment.startSpeed * Math.exp((-segment.decay * ageUs) / 1e6);
  return Math.max(0, segment.startSpeed + (segment.slope * ageUs) / 1e6);
}

/** How long it takes to cover this distance from the start, which must be within reach. */
export function ageOfDistanceUs({ startSpeed, stepsPerUnit, slope, decay }: Segment, steps: number): number {
  const distance = steps / stepsPerUnit;
  if (decay > 0) return (-1e6 * Math.log1p((-distance * decay) / startSpeed)) / decay;
  return (2e6 * distance) / (startSpeed + Math.sqrt(Math.max(0, startSpeed * startSpeed + 2 * slope * distance)));
}

/** The microsecond in which `ahead` more steps are complete; NEVER if the segment ends first. */
export function timeOfStepsUs(segment: Segment, nowUs: number, ahead: number): number {
  const lastUs = segment.endUs - 1;
  const goal = Math.floor(progressAt(segment, nowUs)) + ahead;
  if (progressAt(segment, lastUs) < goal) return NEVER;
  const solvedUs = segment.startUs + Math.ceil(ageOfDistanceUs(segment, goal - segment.startFraction) - segment.leadUs);
  // Rounding may put the root a little off from where `stepsAt` sees the step, and that is what counts.
  let timeUs = solvedUs < lastUs ? Math.max(nowUs + 1, solvedUs) : lastUs;
  while (progressAt(segment, timeUs) < goal) timeUs++;
  while (timeUs > nowUs + 1 && progressAt(segment, timeUs - 1) >= goal) timeUs--;
  return timeUs;
}

/** The microsecond in which the speed reaches this one or falls below it. That must happen within the segment. */
export function timeOfSpeedUs(segment: Segment, nowUs: number, speed: number): number {
  const { startSpeed, slope, decay } = segment;
  const ageUs = 1e6 * (decay > 0 ? Math.log(startSpeed / speed) / decay : (speed - startSpeed) / slope);
  const rises = slope > 0;
  let timeUs = Math.max(nowUs + 1, Math.min(segment.endUs - 1, segment.startUs + Math.ceil(ageUs - segment.leadUs)));
  while (speedAt(segment, timeUs) >= speed !== rises) timeUs++;
  while (timeUs > nowUs + 1 && speedAt(segment, timeUs - 1) >= speed === rises) timeUs--;
  return timeUs;
}

/** Moves the segment's start up to this much progress, keeping the odometer and the fraction. */
export function rebase(segment: Segment, progress: number): void {
  const whole = Math.floor(progress);
  segment.startSteps += segment.direction * whole;
  segment.startFraction = progress - whole;
}

/** Moves the segment's start up to now, so that a new course can be set from here. */
export function cutAt(segment: Segment, nowUs: number): void {
  const speed = speedAt(segment, nowUs);
  rebase(segment, progressAt(segment, nowUs));
  segment.startSpeed = speed;
  segment.startUs = nowUs;
  segment.leadUs = 0;
}

/** Gives a freshly cut segment this signed speed, with no ramp. */
export function jumpToSpeed(segment: Segment, speed: number): void {
  const direction = Math.sign(speed) | 0;
  if (direction !== segment.direction) segment.startFraction = 0;
  segment.direction = direction;
  segment.startSpeed = Math.abs(speed);
}

/** The distance from `from` to `mark` when going in `direction`; Infinity if it does not lie ahead. */
export function distanceAhead(from: number, direction: number, mark: number): number {
  const distance = (mark - from) * direction;
  return distance > 0 ? distance : Infinity;
}
