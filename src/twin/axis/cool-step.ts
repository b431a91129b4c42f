// The TMC262's stallGuard2 readings, taken every full step or every four, and coolStep, which acts on them.
import { COOL_STEP_UNIT } from '../../profile/stall-guard.js';
import { FINE_PER_FULL_STEP } from './mechanics.js';
import type { AxisValues } from './registers.js';

/** Where a reading lies. A zero is also low. */
const Zone = { zero: 0, low: 1, between: 2, high: 3 } as const;

const READINGS_PER_STEP_DOWN = [32, 8, 2, 1];

export class CoolStepState {
  /** The current level in use, and the bounds within which coolStep moves it. Equal bounds turn it off. */
  level = 0;
  minLevel = 0;
  maxLevel = 0;
  /** The zone of every reading until the next update. */
  zone: number = Zone.between;
  highReadings = 0;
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
    const readings = Math.abs(Math.floor(fieldFine / state.intervalFine) - state.interval);
    state.intervalFine = FINE_PER_FULL_STEP * (values.stallGuardFilter ? 4 : 1);
    state.interval = Math.floor(fieldFine / state.intervalFine);
    if (readings === 0) return false;
    if (state.zone <= Zone.low) state.level = Math.min(state.maxLevel, state.level + (1 << values.coolStepUpStep));
    state.highReadings = state.zone === Zone.high && state.level > state.minLevel ? state.highReadings + readings : 0;
    if (state.highReadings >= this.readingsPerStepDown) {
      state.level--;
      state.highReadings = 0;
    }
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

  /** How far the field can turn until a reading changes the level or, if `zeroMatters`, is 0. */
  fineToNextAction(fieldFine: number, direction: number, zeroMatters: boolean): number {
    const { zone, level, minLevel, maxLevel, highReadings, interval, intervalFine } = this.state;
    let readings = 1;
    if (zone === Zone.high && level > minLevel) readings = Math.max(1, this.readingsPerStepDown - highReadings);
    else if (!(zone <= Zone.low && level < maxLevel) && !(zone === Zone.zero && zeroMatters)) return Infinity;
    if (direction > 0) return (interval + readings) * intervalFine - fieldFine;
    return fieldFine - (interval - readings + 1) * intervalFine + 1;
  }

  private get readingsPerStepDown(): number {
    return READINGS_PER_STEP_DOWN[this.values.coolStepDownStep] ?? 1;
  }
}
