// Starts motions, reacts to what the machine does, and schedules the next update of the axis.
import { MAX_INTERNAL, RampMode } from '../../profile/axis-parameters.js';
import { INT32 } from '../../profile/parameter.js';
import { NEVER } from '../api.js';
import type { Encoder } from './encoder.js';
import type { AxisParts } from './parts.js';
import { ReferenceSearch } from './reference-search.js';
import { distanceAhead, speedAt, stepsAt, timeOfStepsUs } from './segment.js';

export class MotionState {
  nextUs = NEVER;
  /** What set off the move that has yet to arrive. */
  travel: 'none' | 'mvp' | 'register' = 'none';
  /** The program address that last commanded a motion, to which its troubles are put down; -1 for a direct command. */
  commandAddress = -1;
  stallStopArmed = false;
  /** These make a lasting condition count once. */
  slipReported = false;
  deviating = false;
  limitStopped = false;
  shutdown = false;
}

export class MotionControl {
  readonly state = new MotionState();
  readonly search: ReferenceSearch;

  constructor(private readonly parts: Omit<AxisParts, 'axisProfile' | 'mechanics' | 'world'>) {
    this.search = new ReferenceSearch(parts.registers.acting, {
      rotate: (speed) => this.rotate(speed),
      goTo: (steps, speed) => this.moveTo((steps + parts.ramp.state.counterOffset) | 0, speed),
      finish: (distance) => this.finishSearch(distance),
    });
  }

  get position(): number {
    return this.parts.ramp.positionAt(this.parts.clock.nowUs);
  }

  /** Like every change here, this needs an `update` afterwards. With `fromSpeed`, the speed first jumps to that. */
  rotate(speed: number, fromSpeed?: number): void {
    const { registers, ramp, clock } = this.parts;
    const { written, acting } = registers;
    written.rampMode = acting.rampMode = RampMode.velocity;
    written.targetSpeed = speed | 0;
    acting.targetSpeed = Math.max(-MAX_INTERNAL, speed | 0);
    ramp.state.speedLimit = ramp.state.accelerationLimit = -1;
    ramp.replan(clock.nowUs, fromSpeed);
  }

  moveTo(position: number, speedLimit = -1, accelerationLimit = -1): void {
    const { registers, ramp, clock } = this.parts;
    const { written, acting } = registers;
    written.rampMode = acting.rampMode = RampMode.position;
    written.targetPosition = acting.targetPosition = position;
    ramp.state.speedLimit = speedLimit;
    ramp.state.accelerationLimit = accelerationLimit;
    ramp.replan(clock.nowUs);
  }

  /** Brings everything up to now and schedules the next update. Calling it once too often changes nothing. */
  update(): void {
    const { ramp, motor, clock, owner } = this.parts;
    const { nowUs } = clock;
    ramp.roll(nowUs);
    if (motor.catchUp(nowUs) && this.state.stallStopArmed) this.stopOnStall();
    motor.state.sense = owner.reversesShaft() ? -1 : 1;
    // A reaction changes the motion, which may call for another.
    do this.moveShaft(nowUs);
    while (this.followSwitches(nowUs) || this.obeyShutdown() || this.checkDeviation() || this.applyLimits(nowUs));
    this.noteOutcome(nowUs);
    this.state.nextUs = this.nextChangeUs(nowUs);
  }

  private moveShaft(nowUs: number): void {
    const { state } = this;
    const { motor, log, owner } = this.parts;
    const { shaft } = motor;
    const shutdown = owner.isShutdownActive();
    if (shutdown && !state.shutdown) log.raise('shutdown', 'the shutdown input turned the power stage off', -1);
    state.shutdown = shutdown;

    const { slipFine } = shaft.state;
    motor.apply(nowUs, shutdown);
    state.stallStopArmed = motor.stopsOnStall(speedAt(motor.source, nowUs));
    // While stop on stall is armed, the next reading ends the stall as the program intends.
    if (!state.slipReported && (shaft.state.slipFine !== slipFine || (shaft.isSlipping && !state.stallStopArmed))) {
      state.slipReported = true;
      const cause = shaft.isSlipping ? motor.describeStall(nowUs) : 'the shaft stalled for a moment';
      log.raise('lost-steps', `the motor loses steps: ${cause}`, state.commandAddress);
    }
    if (shaft.follows) state.slipReported = false;
  }

  private followSwitches(nowUs: number): boolean {
    const { switches, motor, owner, ramp } = this.parts;
    const { state } = switches;
    const { left, right, home, inputsDriven } = state;
    switches.follow(motor.shaft.positionFine());
    if (state.left !== left) owner.onSwitch('leftSwitch', state.left);
    if (state.right !== right) owner.onSwitch('rightSwitch', state.right);
    if (state.inputsDriven !== inputsDriven) owner.onInputsDriven();
    if (!this.search.active) return false;
    return this.search.proceed(state, { left, right, home }, ramp.segment.direction, stepsAt(ramp.segment, nowUs));
  }

  private finishSearch(distance: number | undefined): void {
    const { registers, ramp, motor, clock, log } = this.parts;
    registers.written.lastReferencePosition = this.position;
    if (distance !== undefined) registers.written.endSwitchDistance = Math.min(distance, INT32[1]);
    ramp.setPosition(clock.nowUs, 0);
    this.moveTo(0);
    motor.zeroEncoders(motor.shaft.positionFine());
    this.state.travel = 'none';
    log.noteEvent('the reference search found zero');
  }

  private stopOnStall(): void {
    const { profile, registers, owner, log } = this.parts;
    const { errorFlags, stallDetection } = profile.driver;
    this.rotate(0, 0);
    this.state.slipReported = true;
    registers.written.extendedErrorFlags |= errorFlags.stall;
    owner.onEvent('stall');
    log.raise(
      'stall-stop',
      `${stallDetection} stopped the motor at position ${this.position}`,
      this.state.commandAddress,
    );
  }

  private obeyShutdown(): boolean {
    if (!this.state.shutdown) return false;
    this.parts.owner.onEvent('shutdown');
    if (this.parts.ramp.segment.direction === 0) return false;
    this.rotate(0, 0);
    return true;
  }

  /** The largest deviation that is allowed, or 0. The step counter does not see external steps, so they have no limit. */
  private limitOf(encoder: Encoder): number {
    const { motor, registers } = this.parts;
    if (motor.state.external) return 0;
    return encoder === motor.encoder
      ? registers.acting.maxEncoderDeviation
      : registers.acting.maxExternalEncoderDeviation;
  }

  /** How far this encoder is from the position, if that is beyond its limit; otherwise 0. */
  private excessOf(encoder: Encoder): number {
    const limit = this.limitOf(encoder);
    if (limit === 0) return 0;
    const deviation = Math.abs((this.position - encoder.valueAt(this.parts.motor.shaft.positionFine())) | 0);
    return deviation > limit ? deviation : 0;
  }

  private checkDeviation(): boolean {
    const { state, parts } = this;
    const { encoder: first, secondEncoder } = parts.motor;
    const encoder = secondEncoder && this.excessOf(secondEncoder) > 0 ? secondEncoder : first;
    const deviation = this.excessOf(encoder);
    const known = state.deviating && parts.ramp.segment.direction === 0;
    state.deviating = deviation > 0;
    if (!state.deviating || known) return false;
    this.search.abort();
    this.rotate(0, 0);
    parts.registers.written.extendedErrorFlags |= parts.profile.driver.errorFlags.deviation;
    parts.owner.onEvent('deviation');
    const message = `the motor is stopped: position and encoder differ by ${deviation}, and the limit is ${this.limitOf(encoder)}`;
    parts.log.raise('deviation-stop', message, state.commandAddress);
    return true;
  }

  private applyLimits(nowUs: number): boolean {
    const { ramp, switches, registers } = this.parts;
    const { leftSwitchDisable, rightSwitchDisable, referenceSwitchTolerance: tolerance } = registers.acting;
    const ignored = tolerance > 0 && Math.abs(this.position) <= tolerance;
    const left = switches.state.left > leftSwitchDisable && !ignored && !this.search.suspendsLimit('left');
    const right = switches.state.right > rightSwitchDisable && !ignored && !this.search.suspendsLimit('right');
    if (left === ramp.state.leftBlocked && right === ramp.state.rightBlocked) return false;
    ramp.state.leftBlocked = left;
    ramp.state.rightBlocked = right;
    ramp.replan(nowUs);
    return true;
  }

  /** Tells of an arrival, or of a limit switch that is in the way. */
  private noteOutcome(nowUs: number): void {
    const { state } = this;
    const { ramp, log, owner } = this.parts;
    const heading = ramp.segment.direction || ramp.targetSpeedAt(nowUs);
    const blocked = ramp.isBlocked(heading);
    if (blocked && !state.limitStopped) {
      const message = `the ${heading > 0 ? 'right' : 'left'} limit switch stops the motor at position ${this.position}`;
      log.raise('limit-stop', message, state.commandAddress);
      owner.onLimitStop();
    }
    state.limitStopped = blocked;

    if (ramp.inVelocityMode || this.search.active) state.travel = 'none';
    else if (!ramp.restsOnTarget) state.travel = state.travel === 'none' ? 'register' : state.travel;
    else if (state.travel !== 'none') {
      owner.onEvent('targetReached');
      if (state.travel === 'mvp') owner.onEvent('mvpFinished');
      state.travel = 'none';
      log.noteEvent('the target was reached');
    }
  }

  private nextChangeUs(nowUs: number): number {
    const { ramp, motor, switches } = this.parts;
    const { source, shaft } = motor;
    let nextUs = Math.min(ramp.segment.endUs, motor.driver.nextChangeUs(nowUs));
    let counterSteps = ramp.segment.direction === 0 ? Infinity : this.stepsToCounterMark();
    if (source.direction !== 0) {
      const toSwitch = shaft.follows ? switches.fineToNextEdge(shaft.positionFine(), motor.direction) : Infinity;
      const toChange = Math.min(toSwitch, motor.fineToNextChange(this.state.stallStopArmed));
      const steps = Math.ceil(toChange / motor.state.finePerStep);
      if (motor.state.external) nextUs = Math.min(nextUs, timeOfStepsUs(source, nowUs, steps));
      else counterSteps = Math.min(counterSteps, steps);
      nextUs = Math.min(nextUs, motor.nextThresholdUs(nowUs));
    }
    return counterSteps === Infinity ? nextUs : Math.min(nextUs, timeOfStepsUs(ramp.segment, nowUs, counterSteps));
  }

  /** Steps until the counter wraps, crosses an edge of the switch tolerance, or may deviate too far. */
  private stepsToCounterMark(): number {
    const { position } = this;
    const { ramp, motor, switches, registers } = this.parts;
    const { direction } = ramp.segment;
    const { left, right } = switches.state;
    const tolerance = registers.acting.referenceSwitchTolerance;
    let steps = distanceAhead(position, direction, direction > 0 ? INT32[1] + 1 : INT32[0] - 1);
    if (tolerance > 0 && left + right > 0) {
      const toBand = distanceAhead(position, direction, -direction * tolerance);
      steps = Math.min(steps, toBand, distanceAhead(position, direction, direction * (tolerance + 1)));
    }
    steps = Math.min(steps, this.stepsToDeviation(motor.encoder, position));
    return motor.secondEncoder ? Math.min(steps, this.stepsToDeviation(motor.secondEncoder, position)) : steps;
  }

  private stepsToDeviation(encoder: Encoder, position: number): number {
    const limit = this.limitOf(encoder);
    if (limit === 0) return Infinity;
    const { ramp, motor } = this.parts;
    const finePerStep = motor.shaft.follows ? motor.state.finePerStep * motor.state.sense : 0;
    return encoder.stepsToDeviation(position, motor.shaft.positionFine(), ramp.segment.direction, finePerStep, limit);
  }
}
