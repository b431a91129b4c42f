// The TMC428 ramp generator: the step counter, and the segment of motion that it is on.
import { RampMode } from '../../profile/axis-parameters.js';
import { microstepsPerSecond, speedChangePerSecond } from '../../profile/units.js';
import { NEVER } from '../api.js';
import { holdSpeed, type RampLimits, steerToSpeed, steerToTarget, wantedSpeed } from './ramp-law.js';
import type { AxisValues } from './registers.js';
import { cutAt, jumpToSpeed, progressAfter, rebase, Segment, speedAt, stepsAt } from './segment.js';

export class RampState {
  segment = new Segment();
  limits: RampLimits = { maxSpeed: 0, minSpeed: 0, slew: 0, soft: false };
  /** The step counter is the odometer plus this, cut to 32 bits. */
  counterOffset = 0;
  /** The target, on the odometer. */
  targetSteps = 0;
  /** The top speed of an interpolated move, or of the last move of a search; -1 leaves it to the parameter. */
  speedLimit = -1;
  /** The same for the acceleration of an interpolated move. */
  accelerationLimit = -1;
  /** Whether a limit switch forbids motion to that side. */
  leftBlocked = false;
  rightBlocked = false;
}

export class Ramp {
  readonly state = new RampState();
  readonly segment = this.state.segment;

  constructor(private readonly values: AxisValues) {}

  positionAt(timeUs: number): number {
    return (stepsAt(this.segment, timeUs) + this.state.counterOffset) | 0;
  }

  /** Only the whole part of the speed can be read. */
  speedAt(timeUs: number): number {
    return (this.segment.direction * speedAt(this.segment, timeUs)) | 0;
  }

  /** The target speed register, which the chip overwrites outside velocity mode. */
  targetSpeedAt(timeUs: number): number {
    if (this.inVelocityMode) return this.values.targetSpeed;
    const toGo = this.state.targetSteps - stepsAt(this.segment, timeUs);
    return (Math.sign(toGo) * wantedSpeed(Math.abs(toGo), this.segment.stepsPerUnit, this.state.limits)) | 0;
  }

  get inVelocityMode(): boolean {
    return this.values.rampMode === RampMode.velocity;
  }

  get acceleration(): number {
    return this.state.accelerationLimit < 0 ? this.values.maxAcceleration : this.state.accelerationLimit;
  }

  get restsOnTarget(): boolean {
    return this.segment.direction === 0 && this.segment.startSteps === this.state.targetSteps;
  }

  isBlocked(direction: number): boolean {
    return direction > 0 ? this.state.rightBlocked : direction < 0 && this.state.leftBlocked;
  }

  /** Takes effect with the next `replan`. */
  setPosition(nowUs: number, position: number): void {
    this.state.counterOffset = (position - stepsAt(this.segment, nowUs)) | 0;
  }

  /** Sets a new course from the present position and speed, or from `speed` if given, after a register has changed. */
  replan(nowUs: number, speed?: number): void {
    const { segment, state, values } = this;
    cutAt(segment, nowUs);
    if (speed !== undefined) jumpToSpeed(segment, speed);
    segment.stepsPerUnit = microstepsPerSecond(1, values.pulseDivisor);
    state.limits.maxSpeed = state.speedLimit < 0 ? values.maxPositioningSpeed : state.speedLimit;
    state.limits.minSpeed = values.minSpeed;
    state.limits.slew = speedChangePerSecond(this.acceleration, values.rampDivisor);
    state.limits.soft = values.rampMode === RampMode.soft;
    // The difference wraps, so the motor takes the shorter way round.
    state.targetSteps = segment.startSteps + ((values.targetPosition - segment.startSteps - state.counterOffset) | 0);
    this.steer();
    this.roll(nowUs);
  }

  /** Goes on to the segment that this time belongs to. */
  roll(nowUs: number): void {
    const { segment } = this;
    while (segment.endUs <= nowUs) {
      if (segment.lands) segment.startSteps = this.state.targetSteps;
      else rebase(segment, progressAfter(segment, segment.durationUs));
      segment.startSpeed = segment.lands ? 0 : segment.endSpeed;
      segment.leadUs += segment.endUs - segment.startUs - segment.durationUs;
      segment.startUs = segment.endUs;
      this.steer();
    }
  }

  private steer(): void {
    const { segment, state, values } = this;
    if (segment.startSpeed === 0 || (this.isBlocked(segment.direction) && !values.softStop)) jumpToSpeed(segment, 0);
    if (this.isBlocked(segment.direction)) steerToSpeed(segment, 0, state.limits.slew);
    else if (this.inVelocityMode) steerToSpeed(segment, values.targetSpeed, state.limits.slew);
    else steerToTarget(segment, state.targetSteps - segment.startSteps, state.limits);
    if (segment.startSpeed === 0 && this.isBlocked(segment.direction)) holdSpeed(segment);
    const wholeUs = Math.max(0, Math.ceil(segment.durationUs - segment.leadUs));
    segment.endUs = Math.min(NEVER, segment.startUs + wholeUs);
  }
}
