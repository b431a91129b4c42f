// Starts motions, reacts to what the machine does, and schedules the next update of the axis.
import { MAX_INTERNAL, RampMode } from '../../profile/axis-parameters.js';
import { INT32 } from '../../profile/parameter.js';
import { NEVER } from '../api.js';
import type { Encoder } from './encoder.js';
import type { AxisParts } from './parts.js';
import { ReferenceSearch } from './reference-search.js';
import { distanceAhead, stepsAt, timeOfStepsUs } from './segment.js';

export class MotionState {
  nextUs = NEVER;
  /** On the odometer: up to here the shaft follows past no switch, no hard stop and no mark of the counter. */
  markSteps = 0;
  /** The direction in which that holds, or 0 if every event needs a whole update. */
  markDirection = 0;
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
    this.catchUp();
    this.react();
  }

  /**
   * The same at the time that was scheduled, where no register and nothing in the world has changed. Most events on the
   * way change only the acceleration or the current, and they leave the switches and the marks ahead as they were.
   */
  fireEvent(): void {
    const { state } = this;
    const { ramp, motor, clock } = this.parts;
    this.catchUp();
    const toMark = (state.markSteps - motor.state.steps) * state.markDirection;
    if (toMark > 0 && ramp.segment.direction === state.markDirection && motor.adjust(clock.nowUs)) {
      state.stallStopArmed = motor.stopsOnStall(motor.load.state.speed);
      state.nextUs = motor.nextChangeUs(clock.nowUs, toMark, state.stallStopArmed);
    } else this.react();
  }

  private catchUp(): void {
    const { ramp, motor, clock } = this.parts;
    ramp.roll(clock.nowUs);
    if (motor.catchUp(clock.nowUs) && this.state.stallStopArmed) this.stopOnStall();
  }

  private react(): void {
    const { motor, clock, owner } = this.parts;
    const { nowUs } = clock;
    motor.state.sense = owner.reversesShaft() ? -1 : 1;
    // A reaction changes the motion, which may call for another.
    do this.moveShaft(nowUs);
    while (this.followSwitches(nowUs) || this.obeyShutdown() || this.checkDeviation() || this.applyLimits(nowUs));
    this.noteOutcome(nowUs);
    this.schedule(nowUs);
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
    state.stallStopArmed = motor.stopsOnStall(motor.load.state.speed);
    // While stop on stall is armed, the next reading ends the stall as the program intends.
    if (!state.slipReported && (shaft.state.slipFine !== slipFine || (shaft.isSlipping && !state.stallStopArmed))) {
      state.slipReported = true;
      const cause = shaft.isSlipping ? motor.load.describeStall() : 'the shaft stalled for a moment';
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
    if (!state.deviating && !parts.motor.checksDeviation) return false;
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
  noteOutcome(nowUs: number): void {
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

  private schedule(nowUs: number): void {
    const { state } = this;
    const { ramp, motor, switches } = this.parts;
    const { segment } = ramp;
    const { shaft, direction } = motor;
    const { external, steps, finePerStep } = motor.state;
    const toCounterMark = segment.direction === 0 ? Infinity : this.stepsToCounterMark();
    let nextUs = Math.min(segment.endUs, motor.driver.nextChangeUs(nowUs));
    state.markDirection = 0;
    if (external && toCounterMark !== Infinity) nextUs = Math.min(nextUs, timeOfStepsUs(segment, nowUs, toCounterMark));
    if (direction !== 0) {
      const toSwitch = shaft.follows ? switches.fineToNextEdge(shaft.positionFine(), direction) : Infinity;
      const toShaftMark = Math.ceil(Math.min(toSwitch, motor.fineToNextChange()) / finePerStep);
      const toMark = external ? toShaftMark : Math.min(toShaftMark, toCounterMark);
      nextUs = Math.min(nextUs, motor.nextChangeUs(nowUs, toMark, state.stallStopArmed));
      if (!external && shaft.follows && !motor.checksDeviation) {
        state.markDirection = segment.direction;
        state.markSteps = steps + segment.direction * toMark;
      }
    }
    state.nextUs = nextUs;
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
    if (!motor.checksDeviation) return steps;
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
