// One axis with its motor and machine. It needs no firmware: its owner sets the clock, and calls `update` when it is due.
import { type AxisParameterName, RampMode } from '../../profile/axis-parameters.js';
import { COORDINATES } from '../../profile/family.js';
import { cutToRegister, nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import type { Scale } from '../../profile/units.js';
import type { Reader } from '../clock.js';
import { overwrite } from '../copy-state.js';
import type { SharedWorld } from '../world.js';
import { type Measurements, measurementsOf } from './measurements.js';
import { MotionControl, MotionState } from './motion-control.js';
import { MotionTraps, MotionTrapsState } from './motion-traps.js';
import { Motor } from './motor.js';
import type { AxisParts } from './parts.js';
import { Ramp, RampState } from './ramp.js';
import { SearchState } from './reference-search.js';
import { registersWith, setRegister } from './registers.js';
import { Switches } from './switches.js';

type Spec = ParameterSpec<AxisParameterName>;
type Surroundings = Pick<AxisParts, 'profile' | 'axisProfile' | 'clock' | 'log' | 'owner' | 'mechanics' | 'world'>;

/** A write to one of these gives an interpolated move back the axis's own speed and acceleration. */
// biome-ignore format: a table
const ENDS_INTERPOLATION: readonly AxisParameterName[] = [
  'targetPosition', 'actualPosition', 'maxPositioningSpeed', 'maxAcceleration', 'rampMode',
];

/** A write to one of these acts even if the register has that value already. */
// biome-ignore format: a table
const ALWAYS_ACTS: readonly AxisParameterName[] = [
  'actualPosition', 'actualSpeed', 'encoderPosition', 'externalEncoderPosition', 'encoderPrescaler', 'encoderMode',
  'externalEncoderPrescaler',
];

/**
 * A command that asks for what the axis does already leaves the ramp alone. `rotate`, `moveTo`, `stopSearch` and `write`
 * give true if they have changed nothing, and would do just the same at any time before the next event.
 */
export class Axis {
  readonly coordinates = new Int32Array(COORDINATES);
  readonly parts: AxisParts;
  readonly motion: MotionControl;
  readonly traps: MotionTraps;
  /** When something next happens without a command. */
  readonly schedule: { readonly nextUs: number };
  private readonly measurements: Measurements;

  constructor({ profile, axisProfile, clock, log, owner, mechanics, world }: Surroundings, shared: SharedWorld) {
    const registers = registersWith(axisProfile.defaults);
    const ramp = new Ramp(registers.acting);
    const motor = new Motor(profile, ramp, registers.acting, mechanics, world, shared);
    const switches = new Switches(mechanics, world, axisProfile.switchInputs, owner);
    this.parts = { profile, axisProfile, clock, log, owner, mechanics, world, registers, ramp, motor, switches };
    this.motion = new MotionControl(this.parts);
    this.schedule = this.motion.state;
    this.traps = new MotionTraps(this.parts, this.motion);
    this.measurements = measurementsOf(this.parts);
  }

  /** All that can change. Each part keeps its object for life. */
  get state(): object {
    const { world, registers, ramp, motor, switches } = this.parts;
    const { shaft, encoder, secondEncoder, driver } = motor;
    const parts = [
      this.motion,
      this.motion.search,
      this.traps,
      ramp,
      switches,
      motor,
      shaft,
      encoder,
      driver,
      motor.load,
    ];
    const states = [...parts, driver.coolStep, ...(secondEncoder ? [secondEncoder] : [])].map(({ state }) => state);
    return { world, registers, coordinates: this.coordinates, ...states };
  }

  get isOnTarget(): boolean {
    return this.motion.position === this.parts.registers.acting.targetPosition;
  }

  /** Whether it makes steps, or would if nothing held it. */
  get isMoving(): boolean {
    const { ramp, clock } = this.parts;
    return ramp.segment.direction !== 0 || ramp.targetSpeedAt(clock.nowUs) !== 0;
  }

  /** Whether no value of the axis changes before the next event. */
  get isStill(): boolean {
    const { ramp, motor, clock } = this.parts;
    return ramp.segment.direction === 0 && motor.driver.showsStandstillAt(clock.nowUs);
  }

  /** Also to be called after a change of the world. */
  update(): void {
    this.motion.update();
  }

  /** `stored` gives each parameter that the EEPROM keeps. The step counter starts from 0 where the shaft stands. */
  powerUp(stored: (spec: Spec) => number): void {
    const { axisProfile, clock, registers, ramp, motor } = this.parts;
    overwrite(registers, registersWith(axisProfile.defaults));
    for (const spec of axisProfile.parameters) {
      if (spec.access === 'RWE') setRegister(registers, spec, cutToRegister(spec, stored(spec)));
    }
    this.coordinates.fill(0);
    motor.powerUp(clock.nowUs);
    overwrite(this.traps.state, new MotionTrapsState());
    overwrite(this.motion.state, new MotionState());
    overwrite(this.motion.search.state, new SearchState());
    overwrite(ramp.state, new RampState());
    ramp.replan(clock.nowUs);
    this.update();
  }

  /** A reset after which nothing sets the driver up, so that its power stage stays off. */
  switchOff(): void {
    const { written, acting } = this.parts.registers;
    this.powerUp((spec) => spec.default ?? 0);
    written.chopperOffTime = acting.chopperOffTime = 0;
    this.update();
  }

  rotate(speed: number): boolean {
    const isSame = this.isOnCourse(RampMode.velocity) && this.parts.registers.written.targetSpeed === speed;
    this.traps.beforeRotation(speed);
    this.clearErrorFlags();
    if (!isSame) this.motion.rotate(speed);
    this.afterCommand();
    if (!isSame) this.update();
    return isSame && !this.traps.dependOnTime(false);
  }

  /** An interpolated move has a speed and an acceleration of its own. */
  moveTo(target: number, isRelative = false, speed = -1, acceleration = -1): boolean {
    const { registers, ramp, owner } = this.parts;
    const isSame = speed < 0 && this.isOnCourse(RampMode.position) && registers.written.targetPosition === target;
    this.traps.beforeMove(target, isRelative);
    this.clearErrorFlags();
    if (!isSame) this.motion.moveTo(target, speed, acceleration);
    this.motion.state.travel = 'mvp';
    this.afterCommand();
    if (!isSame) this.update();
    // A move of no length arrives at once.
    else if (ramp.restsOnTarget) this.motion.noteOutcome(this.parts.clock.nowUs);
    if (!isSame || isRelative) return false;
    return ramp.segment.direction === 0 ? ramp.restsOnTarget && !owner.awaitsArrival() : !this.traps.dependOnTime(true);
  }

  startSearch(): void {
    this.traps.beforeSearch();
    this.clearErrorFlags();
    this.motion.search.start(this.parts.switches.state);
    this.afterCommand();
    this.update();
  }

  stopSearch(): boolean {
    if (!this.motion.search.active) return true;
    this.motion.search.abort();
    this.afterCommand();
    this.update();
    return false;
  }

  /** The firmware's own stop: it ends a search and ramps down. */
  halt(): void {
    this.motion.search.abort();
    this.motion.rotate(0);
    this.update();
  }

  /** Reads with no side effect. */
  reader(name: AxisParameterName): Reader {
    const { registers } = this.parts;
    return this.measurements[name] ?? (() => registers.written[name]);
  }

  /** Reads as GAP does. */
  read({ name, number }: Spec): number {
    const value = this.reader(name)(this.parts.clock.nowUs);
    if (name === 'extendedErrorFlags' && this.parts.profile.driver.errorFlags.clearedByReading) this.clearErrorFlags();
    // A program that reads stallGuard2 is never warned of leaving it unused.
    if (this.parts.log.executingAddress < 0) this.traps.afterRead(number);
    return value;
  }

  /** `value` must fit the register. */
  write(spec: Spec, value: number): boolean {
    const { clock, log, ramp, motor } = this.parts;
    const { name } = spec;
    const isSame = this.holdsAlready(name, value);
    // The readings taken so far belong to the old value.
    if (!isSame) motor.catchUp(clock.nowUs);
    this.traps.beforeWrite(name, value);
    if (name === 'targetPosition' || (name === 'targetSpeed' && ramp.inVelocityMode)) {
      this.motion.state.commandAddress = log.executingAddress;
    }
    if (!isSame) this.change(spec, value);
    this.traps.afterWrite();
    return isSame && !this.traps.dependOnTime(name === 'targetPosition');
  }

  /** What gives this axis's values their size. */
  get scale(): Scale {
    const { profile, axisProfile, registers } = this.parts;
    const { pulseDivisor, rampDivisor, microstepResolution, vsense, encoderMode } = registers.written;
    return {
      pulseDivisor,
      rampDivisor,
      microstepResolution,
      ...(profile.vsenseDoublesCurrent && { vsense }),
      ...(axisProfile.has('encoderMode') && { encoderMode }),
    };
  }

  private change(spec: Spec, value: number): void {
    const { clock, registers, ramp, motor } = this.parts;
    const { nowUs } = clock;
    const { name } = spec;
    if (name === 'rampMode' && value >= RampMode.velocity) {
      setRegister(registers, this.parts.profile.parameter('targetSpeed'), ramp.targetSpeedAt(nowUs));
    } else if (name === 'actualPosition') ramp.setPosition(nowUs, value);
    else if (name === 'encoderPosition') motor.encoder.setValue(motor.shaftFineAt(nowUs), value);
    else if (name === 'externalEncoderPosition') motor.secondEncoder?.setValue(motor.shaftFineAt(nowUs), value);
    setRegister(registers, spec, value);
    if (name === 'encoderPrescaler' || name === 'encoderMode') motor.applyPrescaler(motor.shaftFineAt(nowUs));
    else if (name === 'externalEncoderPrescaler') motor.applySecondPrescaler(motor.shaftFineAt(nowUs));
    if (ramp.state.accelerationLimit >= 0 && ENDS_INTERPOLATION.includes(name)) {
      ramp.state.speedLimit = ramp.state.accelerationLimit = -1;
    }
    ramp.replan(nowUs, name === 'actualSpeed' ? nearestValid(spec, value) : undefined);
    this.update();
  }

  private holdsAlready(name: AxisParameterName, value: number): boolean {
    const { registers, ramp } = this.parts;
    const { written, acting } = registers;
    if (written[name] !== value || ALWAYS_ACTS.includes(name)) return false;
    if (name === 'rampMode' && written.targetSpeed !== acting.targetSpeed) return false;
    return ramp.state.accelerationLimit < 0 || !ENDS_INTERPOLATION.includes(name);
  }

  /** Whether the ramp is in this mode, with the axis's own speed and acceleration. */
  private isOnCourse(mode: number): boolean {
    const { registers, ramp } = this.parts;
    const { speedLimit, accelerationLimit } = ramp.state;
    return registers.written.rampMode === mode && speedLimit < 0 && accelerationLimit < 0 && !this.motion.search.active;
  }

  private clearErrorFlags(): void {
    this.parts.registers.written.extendedErrorFlags = 0;
  }

  /** Follows every command that sets a course. */
  private afterCommand(): void {
    this.motion.state.commandAddress = this.parts.log.executingAddress;
    this.traps.afterCommand();
  }
}
