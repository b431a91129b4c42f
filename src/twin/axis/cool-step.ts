// The TMC262's stallGuard2 readings, taken every full step or every four, and coolStep, which acts on them.
import { COOL_STEP_UNIT } from '../../profile/stall-guard.js';
import { FINE_PER_FULL_STEP } from './mechanics.js';
import type { AxisValues } from './registers.js';

/** Where a reading lies. A zero is also low. */
export const Zone = { zero: 0, low: 1, between: 2, high: 3 } as const;

const READINGS_PER_STEP_DOWN = [32, 8, 2, 1];

export class CoolStepState {
  /** The current level in use, and the bounds within which coolStep moves it. Equal bounds turn it off. */
  level = 0;
  minLevel = 0;
  maxLevel = 0;
  /** The zone of every reading until the next update. */
  zone: number = Zone.between;
  highReadings = 0;
  /** Down to this level the readings stay high, so its steps need no event. It is `level` while the speed changes. */
  steadyLevel = 0;
  /** The distance between readings, and the interval that the field was last seen in. */
  intervalFine = 1;
  interval = 0;
}

export class CoolStep {
  readonly state = new CoolStepState();

  constructor(private readonly values: AxisValues) {}

  zoneOf(reading: number): number {
    const { coolStepHysteresisStart: start, coolStepHysteresis: width } = this.values;
    if (reading === 0) return Zone.zero;
    if (reading < COOL_STEP_UNIT * start) return Zone.low;
    return start > 0 && reading >= COOL_STEP_UNIT * (start + width + 1) ? Zone.high : Zone.between;
  }

  /** Acts on the readings since the last call, which all lay in one zone. Gives whether one of them was 0. */
  takeReadings(fieldFine: number): boolean {
    const { state, values } = this;
    const readings = this.readingsUpTo(fieldFine);
    state.intervalFine = FINE_PER_FULL_STEP * (values.stallGuardFilter ? 4 : 1);
    state.interval = Math.floor(fieldFine / state.intervalFine);
    if (readings === 0) return false;
    if (state.zone <= Zone.low) state.level = Math.min(state.maxLevel, state.level + (1 << values.coolStepUpStep));
    const steps = this.goesDown ? this.stepsDownIn(readings) : 0;
    const sinceStep = steps === 0 ? state.highReadings + readings : readings - this.readingsFor(steps);
    state.level -= steps;
    state.highReadings = this.goesDown ? sinceStep : 0;
    return state.zone === Zone.zero;
  }

  /** Sets the level that the firmware has selected, and whether coolStep may go below it. */
  select(level: number, regulated: boolean): void {
    const { state } = this;
    const wasRegulated = state.minLevel < state.maxLevel;
    state.maxLevel = level;
    state.minLevel = regulated ? level >> (this.values.coolStepMinCurrent ? 2 : 1) : level;
    state.level = wasRegulated ? Math.max(state.minLevel, Math.min(level, state.level)) : level;
  }

  get goesDown(): boolean {
    return this.state.zone === Zone.high && this.state.level > this.state.minLevel;
  }

  /** The level when the field has turned to here, before the next event. */
  levelAt(fieldFine: number): number {
    const { level, steadyLevel } = this.state;
    return steadyLevel < level ? level - this.stepsDownIn(this.readingsUpTo(fieldFine)) : level;
  }

  /** How far the field can turn until a change of the level needs an event or, if `zeroMatters`, a reading is 0. */
  fineToNextAction(fieldFine: number, direction: number, zeroMatters: boolean): number {
    const { zone, level, minLevel, maxLevel, steadyLevel } = this.state;
    if (this.goesDown)
      return steadyLevel === minLevel
        ? Infinity
        : this.fineToReading(fieldFine, direction, this.readingsFor(level - steadyLevel + 1));
    const acts = (zone <= Zone.low && level < maxLevel) || (zone === Zone.zero && zeroMatters);
    return acts ? this.fineToReading(fieldFine, direction, 1) : Infinity;
  }

  /** How far it is to the next of the steps that need no event. */
  fineToSteadyStep(fieldFine: number, direction: number): number {
    const { level, steadyLevel } = this.state;
    const present = this.levelAt(fieldFine);
    return present > steadyLevel
      ? this.fineToReading(fieldFine, direction, this.readingsFor(level - present + 1))
      : Infinity;
  }

  /** These count from the last update. */
  private readingsUpTo(fieldFine: number): number {
    return Math.abs(Math.floor(fieldFine / this.state.intervalFine) - this.state.interval);
  }

  private fineToReading(fieldFine: number, direction: number, readings: number): number {
    const { interval, intervalFine } = this.state;
    if (direction > 0) return (interval + readings) * intervalFine - fieldFine;
    return fieldFine - (interval - readings + 1) * intervalFine + 1;
  }

  private readingsFor(stepsDown: number): number {
    const { readingsPerStepDown } = this;
    return Math.max(1, readingsPerStepDown - this.state.highReadings) + (stepsDown - 1) * readingsPerStepDown;
  }

  private stepsDownIn(readings: number): number {
    const { level, minLevel } = this.state;
    const beyondFirst = readings - this.readingsFor(1);
    return beyondFirst < 0 ? 0 : Math.min(level - minLevel, 1 + Math.floor(beyondFirst / this.readingsPerStepDown));
  }

  private get readingsPerStepDown(): number {
    return READINGS_PER_STEP_DOWN[this.values.coolStepDownStep] ?? 1;
  }
}
