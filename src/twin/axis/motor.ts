// The motor with its driver, from steps to the shaft: the step source, the current, and the field that it turns.
import type { Profile } from '../../profile/profile.js';
import { microstepsPerSecond } from '../../profile/units.js';
import { NEVER } from '../api.js';
import { overwrite } from '../copy-state.js';
import type { AxisWorld, SharedWorld } from '../world.js';
import { Zone } from './cool-step.js';
import { Driver } from './driver.js';
import { Encoder, fineToNextMark } from './encoder.js';
import { Load } from './load.js';
import { FINE_PER_FULL_STEP, FINE_PER_TURN, type Mechanics } from './mechanics.js';
import type { Ramp } from './ramp.js';
import type { AxisValues } from './registers.js';
import { cutAt, jumpToSpeed, Segment, speedAt, stepsAt, timeOfSpeedUs, timeOfStepsUs } from './segment.js';
import { Shaft, ShaftState } from './shaft.js';
import { PULL_IN_RPM } from './torque.js';

class MotorState {
  /** The pulses at the step and direction inputs. */
  input = new Segment();
  /** Whether those turn the motor, in place of the ramp generator. */
  external = false;
  /** The source's odometer at the last update. */
  steps = 0;
  finePerStep = 1;
  /** -1 while the shaft is reversed, and turns left as the steps count up. */
  sense = 1;
}

export class Motor {
  readonly state = new MotorState();
  readonly driver: Driver;
  readonly shaft: Shaft;
  readonly encoder: Encoder;
  readonly secondEncoder: Encoder | undefined;
  readonly load: Load;
  private readonly input = this.state.input;
  private readonly segment: Segment;

  constructor(
    private readonly profile: Profile,
    private readonly ramp: Ramp,
    private readonly values: AxisValues,
    mechanics: Mechanics,
    private readonly world: AxisWorld,
    shared: SharedWorld,
  ) {
    this.segment = ramp.segment;
    this.driver = new Driver(profile, values, world, shared);
    this.shaft = new Shaft(mechanics);
    this.encoder = new Encoder(mechanics.encoder);
    this.secondEncoder = mechanics.secondEncoder && new Encoder(mechanics.secondEncoder);
    this.load = new Load(this, profile, values, mechanics, world, shared);
  }

  /** The shaft stays where it is, and the encoder starts from 0 there. */
  powerUp(nowUs: number): void {
    const shaftFine = this.shaftFineAt(nowUs);
    overwrite(this.state, new MotorState());
    overwrite(this.shaft.state, new ShaftState(shaftFine));
    this.driver.powerUp(nowUs);
    this.applyPrescaler(shaftFine);
    this.applySecondPrescaler(shaftFine);
    this.zeroEncoders(shaftFine);
  }

  /** Takes the encoder prescaler and the encoder mode from the registers. */
  applyPrescaler(shaftFine: number): void {
    const prescaler = this.profile.prescaler?.decode(this.values.encoderPrescaler, this.values.encoderMode);
    if (prescaler) this.encoder.setPrescaler(shaftFine, prescaler);
  }

  applySecondPrescaler(shaftFine: number): void {
    const prescaler = this.profile.prescaler?.decode(this.values.externalEncoderPrescaler, 0);
    if (prescaler) this.secondEncoder?.setPrescaler(shaftFine, prescaler);
  }

  zeroEncoders(shaftFine: number): void {
    this.encoder.setValue(shaftFine, 0);
    this.secondEncoder?.setValue(shaftFine, 0);
  }

  /** The way in which the field turns. */
  get direction(): number {
    return (this.source.direction * this.state.sense) | 0;
  }

  /** The way to a deviation is only an estimate, so no update is left out while one is checked. */
  get checksDeviation(): boolean {
    return this.values.maxEncoderDeviation !== 0 || this.values.maxExternalEncoderDeviation !== 0;
  }

  /** The steps that turn the field. */
  get source(): Segment {
    return this.state.external ? this.input : this.segment;
  }

  shaftFineAt(timeUs: number): number {
    return this.shaft.positionFine(this.turnedFineAt(timeUs));
  }

  /** How far the shaft is behind the field. */
  lagFineAt(timeUs: number): number {
    return this.fieldFineAt(timeUs) - this.shaftFineAt(timeUs);
  }

  /** For a speed of the source. */
  rpmOf(speed: number): number {
    return (speed * this.source.stepsPerUnit * this.state.finePerStep * 60) / FINE_PER_TURN;
  }

  shaftRpmAt(timeUs: number): number {
    return this.shaft.follows ? this.direction * this.rpmOf(speedAt(this.source, timeUs)) + 0 : 0;
  }

  /** The driver's current level. */
  levelAt(timeUs: number): number {
    const { coolStep } = this.driver;
    return coolStep.goesDown ? coolStep.levelAt(this.fieldFineAt(timeUs)) : coolStep.state.level;
  }

  amperesAt(timeUs: number): number {
    return this.driver.amperesOf(this.levelAt(timeUs));
  }

  /** When the speed next crosses that for stop on stall, within the present segment. */
  nextStallSpeedUs(nowUs: number): number {
    const { source } = this;
    if (source.slope === 0 || source.endUs - 1 <= nowUs) return NEVER;
    const crosses = this.stopsOnStall(speedAt(source, nowUs)) !== this.stopsOnStall(speedAt(source, source.endUs - 1));
    return crosses ? timeOfSpeedUs(source, nowUs, this.values.stopOnStall + 1) : NEVER;
  }

  /** When coolStep next lowers the level with no event. */
  nextSteadyStepUs(nowUs: number): number {
    const { coolStep } = this.driver;
    const fine = coolStep.goesDown ? coolStep.fineToSteadyStep(this.fieldFineAt(nowUs), this.direction) : Infinity;
    return fine === Infinity ? NEVER : timeOfStepsUs(this.source, nowUs, Math.ceil(fine / this.state.finePerStep));
  }

  /** The load value, of stallGuard2 or of the older stallGuard. */
  readingAt(timeUs: number): number {
    return this.load.readingWith(speedAt(this.source, timeUs), this.levelAt(timeUs));
  }

  /**
   * Turns the field up to now, and only then takes over a new resolution or step source.
   * Gives whether a stallGuard2 reading on the way was 0.
   */
  catchUp(nowUs: number): boolean {
    const { state, values, shaft } = this;
    const steps = stepsAt(this.source, nowUs);
    shaft.state.fieldFine += (steps - state.steps) * state.finePerStep * state.sense;
    state.steps = steps;
    state.finePerStep = FINE_PER_FULL_STEP >> values.microstepResolution;
    if (state.external || values.stepDirMode !== 0) this.followInput(nowUs);
    return this.driver.coolStep.takeReadings(shaft.state.fieldFine);
  }

  /** Selects the current for the motion as it now is, and lets the shaft follow or stall. */
  apply(nowUs: number, shutdown: boolean): void {
    const { state, source, driver, shaft } = this;
    const resting = source.direction === 0;
    driver.noteMotion(nowUs, resting, resting && (state.external || this.wantsRest(nowUs)));
    driver.checkPowerStage(nowUs, shutdown);
    const isOverloaded = this.selectCurrent(nowUs);
    shaft.engage(this.direction, isOverloaded, this.rpmOf(this.load.state.speed) < PULL_IN_RPM);
    this.takeReading();
    this.encoder.follow(shaft.positionFine());
    this.secondEncoder?.follow(shaft.positionFine());
  }

  /** `apply` for a shaft that goes on following in the same direction. Gives false if the load is too much for that. */
  adjust(nowUs: number): boolean {
    if (this.selectCurrent(nowUs)) return false;
    this.takeReading();
    return true;
  }

  /** Whether a reading of 0 at this speed of the source stops the motor. */
  stopsOnStall(speed: number): boolean {
    if (!this.load.hasStallGuard2) return this.values.stallThreshold > 0 && speed > 0 && this.source.slope === 0;
    return this.values.stopOnStall > 0 && !this.state.external && speed >= this.values.stopOnStall + 1;
  }

  /** How far the field can turn until the shaft or the encoder has something to do. */
  fineToNextChange(): number {
    const { shaft, direction, encoder, secondEncoder = encoder } = this;
    const cleared = (encoder.state.clears !== 'never' || secondEncoder.state.clears !== 'never') && shaft.follows;
    return Math.min(
      shaft.fineToNextChange(direction),
      cleared ? fineToNextMark(shaft.positionFine(), direction, 1) : Infinity,
    );
  }

  /** When the segment ends, the source has made `steps` more, coolStep acts, or the speed crosses a threshold. */
  nextChangeUs(nowUs: number, steps: number, zeroMatters: boolean): number {
    const { source } = this;
    const fine = this.driver.coolStep.fineToNextAction(this.shaft.state.fieldFine, this.direction, zeroMatters);
    const nextUs = timeOfStepsUs(source, nowUs, Math.min(steps, Math.ceil(fine / this.state.finePerStep)));
    return Math.min(nextUs, source.slope === 0 ? source.endUs : this.nextThresholdUs(nowUs));
  }

  /** Assumed: a motor that a limit switch holds keeps its run current, unless the module has a setting for that. */
  private wantsRest(nowUs: number): boolean {
    const wanted = this.ramp.targetSpeedAt(nowUs);
    if (wanted === 0) return true;
    return this.ramp.isBlocked(wanted) && this.values.switchStopCurrent === 0 && this.profile.has('switchStopCurrent');
  }

  /** How far the field has turned since the last update. */
  private turnedFineAt(timeUs: number): number {
    return (stepsAt(this.source, timeUs) - this.state.steps) * this.state.finePerStep * this.state.sense;
  }

  private fieldFineAt(timeUs: number): number {
    return this.shaft.state.fieldFine + this.turnedFineAt(timeUs);
  }

  private followInput(nowUs: number): void {
    const { state, values } = this;
    const { input } = state;
    state.external = values.stepDirMode !== 0;
    const rate = state.external ? this.world.stepRate * (values.doubleStep ? 2 : 1) : 0;
    if (rate !== input.direction * input.startSpeed) {
      cutAt(input, nowUs);
      jumpToSpeed(input, rate);
    }
    state.steps = stepsAt(this.source, nowUs);
  }

  /** Gives whether the torque is then too small. */
  private selectCurrent(nowUs: number): boolean {
    const { source } = this;
    const speed = speedAt(source, nowUs);
    this.driver.selectCurrent(speed >= this.fastSpeed, source.slope !== 0);
    return this.load.update(speed);
  }

  private takeReading(): void {
    const { coolStep } = this.driver;
    coolStep.state.zone = this.load.zone;
    const isSteady = coolStep.goesDown && this.source.slope === 0 && this.shaft.follows && !this.checksDeviation;
    coolStep.state.steadyLevel = isSteady ? this.load.lowestHighLevel() : coolStep.state.level;
  }

  /** The end of the segment at the latest. */
  private nextThresholdUs(nowUs: number): number {
    const { source, fastSpeed } = this;
    const { speed } = this.load.state;
    if (source.endUs - 1 <= nowUs) return source.endUs;
    const lastSpeed = speedAt(source, source.endUs - 1);
    let nextUs = this.load.nextChangeUs(nowUs, lastSpeed);
    if (speed >= fastSpeed !== lastSpeed >= fastSpeed)
      nextUs = Math.min(nextUs, timeOfSpeedUs(source, nowUs, fastSpeed));
    // Stop on stall matters only while the readings are 0.
    const mayStall = this.driver.coolStep.state.zone === Zone.zero || !this.shaft.follows || this.checksDeviation;
    return mayStall ? Math.min(nextUs, this.nextStallSpeedUs(nowUs)) : nextUs;
  }

  /** The coolStep threshold speed, in the unit of the source. */
  private get fastSpeed(): number {
    const { coolStepThresholdSpeed, pulseDivisor } = this.values;
    return this.state.external ? microstepsPerSecond(coolStepThresholdSpeed, pulseDivisor) : coolStepThresholdSpeed;
  }
}
