// The firmware's care of the axis: it starts motions, reacts to what the machine does, and schedules the next look.
import { ExtendedError, MAX_INTERNAL, RampMode } from '../../profile/axis-parameters.js';
import { ShutdownPolarity } from '../../profile/global-parameters.js';
import { Interrupt } from '../../profile/interrupts.js';
import { INT32 } from '../../profile/parameter.js';
import { NEVER } from '../api.js';
import type { Board } from '../board.js';
import { Ramp } from '../chips/ramp.js';
import type { RegistersState } from '../chips/registers.js';
import { distanceAhead, speedAt, stepsAt, timeOfStepsUs } from '../chips/segment.js';
import { Drive } from '../drive.js';
import { Switches } from '../machine/switches.js';
import { Flag } from './flags.js';
import { ReferenceSearch } from './reference-search.js';

export interface MotionState {
  nextUs: number;
  /** What set off the move that has yet to arrive. */
  travel: 'none' | 'mvp' | 'register';
  /** The program address that last commanded a motion, to which its troubles are put down; -1 for a direct command. */
  commandAddress: number;
  stallStopArmed: boolean;
  /** These make a lasting condition count once. */
  slipReported: boolean;
  deviating: boolean;
  limitStopped: boolean;
  shutdown: boolean;
}

export function initialMotion(): MotionState {
  return {
    nextUs: NEVER,
    travel: 'none',
    commandAddress: -1,
    stallStopArmed: false,
    slipReported: false,
    deviating: false,
    limitStopped: false,
    shutdown: false,
  };
}

export class Motion {
  readonly state = initialMotion();
  readonly ramp: Ramp;
  readonly drive: Drive;
  readonly switches: Switches;
  readonly search: ReferenceSearch;

  constructor(
    private readonly board: Board,
    private readonly registers: RegistersState,
  ) {
    this.ramp = new Ramp(registers.acting);
    this.drive = new Drive(this.ramp, registers.acting, board.model, board.world);
    this.switches = new Switches(board.model, board.world);
    this.search = new ReferenceSearch(registers.acting, {
      rotate: (speed) => this.rotate(speed),
      goTo: (steps, speed) => this.moveTo((steps + this.ramp.state.counterOffset) | 0, speed),
      finish: (distance) => this.finishSearch(distance),
    });
  }

  get position(): number {
    return this.ramp.positionAt(this.board.clock.nowUs);
  }

  /** Like every change here, this needs an `update` afterwards. With `fromSpeed`, the speed first jumps to that. */
  rotate(speed: number, fromSpeed?: number): void {
    const { written, acting } = this.registers;
    written.rampMode = acting.rampMode = RampMode.velocity;
    written.targetSpeed = speed | 0;
    acting.targetSpeed = Math.max(-MAX_INTERNAL, speed | 0);
    this.ramp.state.speedLimit = -1;
    this.ramp.replan(this.board.clock.nowUs, fromSpeed);
  }

  moveTo(position: number, speedLimit = -1): void {
    const { written, acting } = this.registers;
    written.rampMode = acting.rampMode = RampMode.position;
    written.targetPosition = acting.targetPosition = position;
    this.ramp.state.speedLimit = speedLimit;
    this.ramp.replan(this.board.clock.nowUs);
  }

  /** Brings everything up to now and schedules the next update. Calling it once too often changes nothing. */
  update(): void {
    const { nowUs } = this.board.clock;
    this.ramp.roll(nowUs);
    if (this.drive.catchUp(nowUs) && this.state.stallStopArmed) this.stopOnStall();
    // A reaction changes the motion, which may call for another.
    do this.moveShaft(nowUs);
    while (this.followSwitches(nowUs) || this.obeyShutdown() || this.checkDeviation() || this.applyLimits());
    this.noteOutcome(nowUs);
    this.state.nextUs = this.nextChangeUs(nowUs);
  }

  private moveShaft(nowUs: number): void {
    const { state, drive, board } = this;
    const { shaft } = drive;
    const polarity = board.settings.values.shutdownPin;
    const shutdown =
      polarity !== ShutdownPolarity.ignored &&
      (board.world.shutdown === 'high') === (polarity === ShutdownPolarity.activeHigh);
    if (shutdown && !state.shutdown) board.log.raise('shutdown', 'the shutdown input turned the power stage off', -1);
    state.shutdown = shutdown;

    const { slipFine } = shaft.state;
    drive.apply(nowUs, shutdown);
    state.stallStopArmed = drive.stopsOnStall(speedAt(drive.source, nowUs));
    // While stop on stall is armed, the next reading ends the stall as the program intends.
    if (!state.slipReported && (shaft.state.slipFine !== slipFine || (shaft.isSlipping && !state.stallStopArmed))) {
      state.slipReported = true;
      const cause = shaft.isSlipping ? drive.describeStall(nowUs) : 'the shaft stalled for a moment';
      board.log.raise('lost-steps', `the motor loses steps: ${cause}`, state.commandAddress);
    }
    if (shaft.follows) state.slipReported = false;
  }

  private followSwitches(nowUs: number): boolean {
    const { switches, board, search, ramp } = this;
    const { leftInput: wasLeft, rightInput: wasRight } = switches.state;
    switches.follow(this.drive.shaft.positionFine());
    const { leftInput, rightInput } = switches.state;
    if (leftInput !== wasLeft) board.noteEdge(Interrupt.leftSwitch, leftInput);
    if (rightInput !== wasRight) board.noteEdge(Interrupt.rightSwitch, rightInput);
    if (!search.active) return false;
    return search.proceed({
      left: leftInput === 1,
      leftChanged: leftInput !== wasLeft,
      right: rightInput === 1,
      direction: ramp.segment.direction,
      steps: stepsAt(ramp.segment, nowUs),
    });
  }

  private finishSearch(distance: number | undefined): void {
    const { board, drive } = this;
    const { written } = this.registers;
    written.lastReferencePosition = this.position;
    if (distance !== undefined) written.endSwitchDistance = Math.min(distance, INT32[1]);
    this.ramp.setPosition(board.clock.nowUs, 0);
    this.moveTo(0);
    drive.encoder.setValue(drive.shaft.positionFine(), 0);
    this.state.travel = 'none';
    board.tell('the reference search found zero');
  }

  private stopOnStall(): void {
    const { board, state } = this;
    this.rotate(0, 0);
    state.slipReported = true;
    this.registers.written.extendedErrorFlags |= ExtendedError.stall;
    board.interrupts.raise(Interrupt.stall);
    board.log.raise('stall-stop', `stallGuard2 stopped the motor at position ${this.position}`, state.commandAddress);
  }

  private obeyShutdown(): boolean {
    if (!this.state.shutdown) return false;
    this.board.interpreter.raiseFlag(Flag.shutdown);
    if (this.ramp.segment.direction === 0) return false;
    this.rotate(0, 0);
    return true;
  }

  /** The step counter does not see external steps, so step/dir mode has no deviation check. */
  private get deviationLimit(): number {
    return this.drive.state.external ? 0 : this.registers.acting.maxEncoderDeviation;
  }

  private checkDeviation(): boolean {
    const { state, board, drive, deviationLimit: limit } = this;
    const deviation =
      limit === 0 ? 0 : Math.abs((this.position - drive.encoder.valueAt(drive.shaft.positionFine())) | 0);
    const known = state.deviating && this.ramp.segment.direction === 0;
    state.deviating = deviation > limit;
    if (!state.deviating || known) return false;
    this.search.abort();
    this.rotate(0, 0);
    this.registers.written.extendedErrorFlags |= ExtendedError.deviation;
    board.interpreter.raiseFlag(Flag.deviation);
    board.interrupts.raise(Interrupt.deviation);
    const message = `the motor is stopped: position and encoder differ by ${deviation}, and the limit is ${limit}`;
    board.log.raise('deviation-stop', message, state.commandAddress);
    return true;
  }

  private applyLimits(): boolean {
    const { ramp, switches } = this;
    const { leftSwitchDisable, rightSwitchDisable, referenceSwitchTolerance: tolerance } = this.registers.acting;
    const ignored = this.search.active || (tolerance > 0 && Math.abs(this.position) <= tolerance);
    const left = switches.state.leftInput > leftSwitchDisable && !ignored;
    const right = switches.state.rightInput > rightSwitchDisable && !ignored;
    if (left === ramp.state.leftBlocked && right === ramp.state.rightBlocked) return false;
    ramp.state.leftBlocked = left;
    ramp.state.rightBlocked = right;
    ramp.replan(this.board.clock.nowUs);
    return true;
  }

  /** Tells of an arrival, or of a limit switch that is in the way. */
  private noteOutcome(nowUs: number): void {
    const { state, ramp, board } = this;
    const heading = ramp.segment.direction || ramp.targetSpeedAt(nowUs);
    const blocked = ramp.isBlocked(heading);
    if (blocked && !state.limitStopped) {
      const side = heading > 0 ? 'right' : 'left';
      board.log.raise(
        'limit-stop',
        `the ${side} limit switch stops the motor at position ${this.position}`,
        state.commandAddress,
      );
    }
    state.limitStopped = blocked;

    if (ramp.inVelocityMode || this.search.active) state.travel = 'none';
    else if (!ramp.restsOnTarget) state.travel = state.travel === 'none' ? 'register' : state.travel;
    else if (state.travel !== 'none') {
      board.interrupts.raise(Interrupt.targetReached);
      if (state.travel === 'mvp') board.link.noteArrival();
      state.travel = 'none';
      board.tell('the target was reached');
    }
  }

  private nextChangeUs(nowUs: number): number {
    const { ramp, drive } = this;
    const { source, shaft } = drive;
    let nextUs = Math.min(ramp.segment.endUs, drive.driver.nextChangeUs(nowUs));
    let counterSteps = ramp.segment.direction === 0 ? Infinity : this.stepsToCounterMark();
    if (source.direction !== 0) {
      const toSwitch = shaft.follows ? this.switches.fineToNextEdge(shaft.positionFine(), source.direction) : Infinity;
      const toChange = Math.min(toSwitch, drive.fineToNextChange(this.state.stallStopArmed));
      const steps = Math.ceil(toChange / drive.state.finePerStep);
      if (drive.state.external) nextUs = Math.min(nextUs, timeOfStepsUs(source, nowUs, steps));
      else counterSteps = Math.min(counterSteps, steps);
      nextUs = Math.min(nextUs, drive.nextThresholdUs(nowUs));
    }
    return counterSteps === Infinity ? nextUs : Math.min(nextUs, timeOfStepsUs(ramp.segment, nowUs, counterSteps));
  }

  /** Steps until the counter wraps, crosses an edge of the switch tolerance, or may deviate too far. */
  private stepsToCounterMark(): number {
    const { position, drive, deviationLimit } = this;
    const { direction } = this.ramp.segment;
    const { leftInput, rightInput } = this.switches.state;
    const tolerance = this.registers.acting.referenceSwitchTolerance;
    let steps = distanceAhead(position, direction, direction > 0 ? INT32[1] + 1 : INT32[0] - 1);
    if (tolerance > 0 && leftInput + rightInput > 0) {
      const toBand = distanceAhead(position, direction, -direction * tolerance);
      steps = Math.min(steps, toBand, distanceAhead(position, direction, direction * (tolerance + 1)));
    }
    if (deviationLimit === 0) return steps;
    const finePerStep = drive.shaft.follows ? drive.state.finePerStep : 0;
    return Math.min(
      steps,
      drive.encoder.stepsToDeviation(position, drive.shaft.positionFine(), direction, finePerStep, deviationLimit),
    );
  }
}
