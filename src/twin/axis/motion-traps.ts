// Motion commands and writes that a module accepts, and that do not do what their sender expects.
// These checks only raise diagnostics: they never change what the module does.
import { type AxisParameterName, MAX_INTERNAL } from '../../profile/axis-parameters.js';
import { LONG_MOVE_STEPS } from '../../profile/family.js';
import { STALL_GUARD_READINGS } from '../../profile/stall-guard.js';
import { accelerationWindow, microstepsPerTurn } from '../../profile/units.js';
import type { Encoder } from './encoder.js';
import { whySearchFindsNothing } from './missing-switch.js';
import type { MotionControl } from './motion-control.js';
import type { AxisParts } from './parts.js';

/** A move that is younger than this has hardly begun. It covers two commands at 9600 baud. */
const JUST_STARTED_US = 50_000;
/** The prescaler of an external encoder is rounded, so it is only near the exact ratio. */
const PRESCALER_TOLERANCE = 0.01;
const LONG_AGO = -JUST_STARTED_US;

const ZERO_SLOW_CURRENT =
  'the slow run current is 0, so below the coolStep threshold speed the motor has almost no torque and can lose steps';

const isLongMove = (to: number, from: number): boolean => Math.abs((to - from) | 0) >= LONG_MOVE_STEPS;

type Standstill = 'zero-speed' | 'zero-acceleration';

export class MotionTrapsState {
  /** When an MVP last set the motor off from rest, and from which cell. A WAIT since then forgets it. */
  moveStartedUs = LONG_AGO;
  moveAddress = -1;
  /** Why the motor cannot do what it was told, once that has been said. */
  standstill: Standstill | 'none' = 'none';
  /** The stallGuard2 threshold was changed, and no motion has started since. */
  thresholdChanged = false;
}

export class MotionTraps {
  readonly state = new MotionTrapsState();

  constructor(
    private readonly parts: AxisParts,
    private readonly motion: MotionControl,
  ) {}

  beforeRotation(speed: number): void {
    this.checkNoSearch();
    if (speed !== 0) this.checkTuning();
  }

  beforeMove(target: number, isRelative: boolean): void {
    const { state, motion } = this;
    const { ramp, registers, log, clock } = this.parts;
    const { acting } = registers;
    log.withdraw('target-in-velocity-mode');
    this.checkDistance(target);
    const { min, max } = accelerationWindow(acting);
    if (acting.maxAcceleration > max || (acting.maxAcceleration < min && acting.maxAcceleration > 0)) {
      const window = `${min} to ${Math.min(max, MAX_INTERNAL)}, the usable range for these divisors`;
      const message = `acceleration ${acting.maxAcceleration} is outside ${window}; a real motor may oscillate at the target`;
      log.raise('acceleration-window', message);
    }
    this.checkNoSearch();
    this.checkTuning();
    // One MVP in a loop follows a changing target, as it is meant to.
    const isLoop = log.executingAddress >= 0 && log.executingAddress === state.moveAddress;
    const hasJustStarted = motion.state.travel === 'mvp' && clock.nowUs - state.moveStartedUs < JUST_STARTED_US;
    if (hasJustStarted && !isLoop && (isRelative || target !== acting.targetPosition)) {
      log.raise('move-replaced', `this MVP replaces the move to ${acting.targetPosition}, which has only just begun`);
    }
    state.moveStartedUs = ramp.segment.direction === 0 && target !== motion.position ? clock.nowUs : LONG_AGO;
    state.moveAddress = log.executingAddress;
  }

  beforeSearch(): void {
    const { profile, log, registers } = this.parts;
    for (const name of ['referenceSearchSpeed', 'referenceSwitchSpeed'] as const) {
      if (registers.acting[name] !== 0) continue;
      const { title, number } = profile.parameter(name);
      const message = `the ${title} is 0, so the search never ends`;
      log.raise('zero-speed', message, log.executingAddress, `set a speed with SAP ${number}`);
    }
    const mode = registers.acting.referenceSearchMode;
    const lack = whySearchFindsNothing(this.parts, mode);
    if (lack) log.raise('missing-switch', `the search in mode ${mode} never ends: ${lack}`);
    this.checkTuning();
  }

  /** After every command that sets a new course. */
  afterCommand(): void {
    const { log } = this.parts;
    const standstill = this.standstill();
    this.forgetStandstill();
    this.state.standstill = standstill;
    if (standstill !== 'none') log.raise(standstill, this.describe(standstill));
  }

  beforeWrite(name: AxisParameterName, value: number): void {
    const { ramp, log, registers } = this.parts;
    const { inVelocityMode } = ramp;
    const target = registers.acting.targetPosition;
    if (name === 'targetPosition' && !inVelocityMode) this.checkDistance(value);
    else if (name === 'targetPosition' && value !== this.motion.position) {
      // With the position or the ramp mode written next, it is the usual way to rename a place or to start a move.
      const message = `the target is set to ${value} in velocity mode, where it starts no move`;
      log.raiseProvisionally('target-in-velocity-mode', message);
    } else if (name === 'actualPosition' && !inVelocityMode && value !== target) {
      const message = `the position is set to ${value} in position mode, so the motor starts to move to its old target, ${target}`;
      log.raise('position-write', message);
    } else if (name === 'targetSpeed' && !inVelocityMode && value !== 0) {
      log.raise('target-speed-ignored', 'outside velocity mode the ramp generator overwrites the target speed');
    } else if (name === 'stallGuardThreshold' && value !== registers.written.stallGuardThreshold) {
      this.state.thresholdChanged = true;
    } else if (ramp.segment.direction !== 0 && !this.lacksSlowCurrent() && this.lacksSlowCurrent(name, value)) {
      log.raiseProvisionally('zero-slow-current', ZERO_SLOW_CURRENT);
    }
    if (name === 'actualPosition' || name === 'rampMode') log.withdraw('target-in-velocity-mode');
  }

  /** A speed of 0 also serves to hold the motor while other parameters change, so this waits for what follows. */
  afterWrite(): void {
    const { log } = this.parts;
    if (this.actsOnStallGuard()) log.withdraw('stall-guard-unused');
    if (!this.lacksSlowCurrent()) log.withdraw('zero-slow-current');
    const standstill = this.standstill();
    if (standstill === this.state.standstill) return;
    this.forgetStandstill();
    this.state.standstill = standstill;
    if (standstill !== 'none') log.raiseProvisionally(standstill, this.describe(standstill));
  }

  afterRead(parameter: number): void {
    if (!STALL_GUARD_READINGS.includes(parameter)) return;
    this.state.thresholdChanged = false;
    this.parts.log.withdraw('stall-guard-unused');
  }

  afterWait(): void {
    this.state.moveStartedUs = LONG_AGO;
  }

  /** Whether the same command could draw another diagnostic later, before the next event. */
  dependOnTime(setsTarget: boolean): boolean {
    const { ramp, registers, clock } = this.parts;
    const { maxAcceleration, maxPositioningSpeed, targetPosition } = registers.acting;
    if (ramp.segment.direction === 0) return false;
    if (maxAcceleration === 0 || (maxPositioningSpeed === 0 && !ramp.inVelocityMode)) return true;
    const isFarAt = (timeUs: number): boolean => isLongMove(targetPosition, ramp.positionAt(timeUs));
    return setsTarget && (ramp.inVelocityMode || isFarAt(clock.nowUs) || isFarAt(ramp.segment.endUs - 1));
  }

  private forgetStandstill(): void {
    if (this.state.standstill !== 'none') this.parts.log.withdraw(this.state.standstill);
  }

  private standstill(): MotionTrapsState['standstill'] {
    const { ramp, registers, clock } = this.parts;
    const { maxAcceleration, maxPositioningSpeed, targetPosition } = registers.acting;
    if (maxAcceleration === 0) {
      const speed = ramp.speedAt(clock.nowUs);
      // A move that cruises at the right speed still has to brake.
      if (speed !== ramp.targetSpeedAt(clock.nowUs) || (speed !== 0 && !ramp.inVelocityMode))
        return 'zero-acceleration';
    }
    const isHeld = maxPositioningSpeed === 0 && !ramp.inVelocityMode && !this.motion.search.active;
    return isHeld && this.motion.position !== targetPosition ? 'zero-speed' : 'none';
  }

  private describe(standstill: Standstill): string {
    if (standstill === 'zero-speed') return 'the maximum positioning speed is 0, so the motor never arrives';
    const stands = this.parts.ramp.speedAt(this.parts.clock.nowUs) === 0;
    return `the acceleration is 0, so the motor ${stands ? 'never starts' : 'cannot change its speed or stop'}`;
  }

  private checkNoSearch(): void {
    if (!this.motion.search.active) return;
    const message =
      'a reference search is running: until it ends, it may take control of the motor again, and the limit switches do not stop the motor';
    this.parts.log.raise('motion-during-search', message);
  }

  private checkDistance(target: number): void {
    if (!isLongMove(target, this.motion.position)) return;
    const distance = Math.abs((target - this.motion.position) | 0);
    const message = `a move of ${distance} steps is too long for the 24 bits of the ramp generator; a real module may go the wrong way`;
    this.parts.log.raise('long-move', message);
  }

  /** Settings that do not fit together are judged when the motor starts, not while they are being set. */
  private checkTuning(): void {
    const { motor, log, owner, registers } = this.parts;
    const { maxEncoderDeviation, maxExternalEncoderDeviation } = registers.acting;
    if (maxEncoderDeviation > 0) this.checkPrescaler(motor.encoder);
    if (maxExternalEncoderDeviation > 0 && motor.secondEncoder) this.checkPrescaler(motor.secondEncoder);
    if (this.lacksSlowCurrent()) log.raise('zero-slow-current', ZERO_SLOW_CURRENT);
    if (!this.state.thresholdChanged) return;
    this.state.thresholdChanged = false;
    if (this.actsOnStallGuard() || owner.programUsesStallGuard()) return;
    const message = 'the stallGuard2 threshold is set, but stop on stall is off, so a stall does not stop the motor';
    log.raiseProvisionally('stall-guard-unused', message);
  }

  private checkPrescaler({ valuePerTurn, isFitted }: Encoder): void {
    const { motor, log, registers } = this.parts;
    const counted = valuePerTurn * motor.state.sense;
    const stepped = microstepsPerTurn(registers.acting.microstepResolution);
    if (Math.abs(counted - stepped) <= PRESCALER_TOLERANCE * stepped) return;
    const counts = isFitted
      ? `the encoder counts ${Math.round(counted)}`
      : 'the machine in the rig file has no encoder';
    const message = `one turn is ${stepped} microsteps, but ${counts}, so the deviation check will stop the motor`;
    log.raise(
      'prescaler-mismatch',
      message,
      log.executingAddress,
      isFitted ? undefined : 'add "encoder: { counts: ... }" to the rig file',
    );
  }

  /** As the registers are, or as they will be after a write. */
  private lacksSlowCurrent(written?: AxisParameterName, value = 0): boolean {
    const { acting } = this.parts.registers;
    const speed = written === 'coolStepThresholdSpeed' ? value : acting.coolStepThresholdSpeed;
    return speed > 0 && (written === 'slowRunCurrent' ? value : acting.slowRunCurrent) === 0;
  }

  private actsOnStallGuard(): boolean {
    const { acting } = this.parts.registers;
    return acting.stopOnStall > 0 || acting.coolStepHysteresisStart > 0;
  }
}
