// The TMC262's power stage: which current the firmware selects, when the stage is off, and the fault flags.
import { DriverFlag } from '../../profile/axis-parameters.js';
import { MIN_SUPPLY_VOLTS, TICK_US } from '../../profile/module.js';
import { currentLevel, levelToAmperes } from '../../profile/units.js';
import { NEVER } from '../api.js';
import type { World } from '../machine/world.js';
import { CoolStep } from './cool-step.js';
import type { AxisValues } from './registers.js';

/** Assumed: the step/dir modes, and that their ENABLE input is the shutdown pin. */
const StepDirMode = { enableSelects: 1, auto: 2, alwaysRun: 3, autoWithEnable: 4, alwaysRunWithEnable: 5 } as const;
/** Assumed from the driver family. */
const WARNING_CELSIUS = 100;
const SHUTDOWN_CELSIUS = 150;
const STANDSTILL_US = 65_536;

export interface DriverState {
  /** Since when both the speed and the target speed are 0; NEVER while they are not. */
  standingSinceUs: number;
  /** Since when no step was made; NEVER while steps are made. */
  restingSinceUs: number;
  standby: boolean;
  faultFlags: number;
  /** Why the power stage is off; empty while it is on. */
  offBecause: string;
}

export function initialDriver(nowUs: number): DriverState {
  return {
    standingSinceUs: nowUs,
    restingSinceUs: nowUs - STANDSTILL_US,
    standby: true,
    faultFlags: 0,
    offBecause: '',
  };
}

export class Driver {
  readonly state = initialDriver(0);
  readonly coolStep: CoolStep;

  constructor(
    private readonly values: AxisValues,
    private readonly world: World,
  ) {
    this.coolStep = new CoolStep(values);
  }

  get amperes(): number {
    return this.state.offBecause === '' ? levelToAmperes(this.coolStep.state.level) : 0;
  }

  /** An open coil draws no current and leaves the other one unable to turn the shaft. */
  get hasOpenCoil(): boolean {
    return (this.state.faultFlags & (DriverFlag.openLoadA | DriverFlag.openLoadB)) !== 0;
  }

  flagsAt(timeUs: number, stallReading: boolean): number {
    const standstill = timeUs - this.state.restingSinceUs >= STANDSTILL_US;
    return this.state.faultFlags | (stallReading ? DriverFlag.stall : 0) | (standstill ? DriverFlag.standstill : 0);
  }

  /** Notes whether steps are made, and whether the motor counts as standing. */
  noteMotion(nowUs: number, resting: boolean, standing: boolean): void {
    const { state } = this;
    state.restingSinceUs = resting ? Math.min(nowUs, state.restingSinceUs) : NEVER;
    state.standingSinceUs = standing ? Math.min(nowUs, state.standingSinceUs) : NEVER;
    state.standby = standing && (state.standby || nowUs >= this.standbyUs);
  }

  /** `fast`: at or above the coolStep threshold speed. */
  selectCurrent(nowUs: number, fast: boolean, ramping: boolean, shutdown: boolean): void {
    const { state, values, coolStep } = this;
    const mode = values.stepDirMode;
    const standing = state.standingSinceUs !== NEVER;
    let standby = state.standby && mode !== StepDirMode.alwaysRun && mode !== StepDirMode.alwaysRunWithEnable;
    if (mode === StepDirMode.enableSelects) standby = this.world.shutdown === 'low';

    if (standby) coolStep.select(currentLevel(values.standbyCurrent), false);
    else if (standing) coolStep.select(mode === 0 ? coolStep.state.maxLevel : currentLevel(values.maxCurrent), false);
    else if (!fast) coolStep.select(currentLevel(values.slowRunCurrent), false);
    else {
      const setting = ramping && values.boostCurrent > 0 ? values.boostCurrent : values.maxCurrent;
      coolStep.select(currentLevel(setting), values.coolStepHysteresisStart > 0);
    }
    state.faultFlags = this.faultFlags();
    state.offBecause = this.offBecause(nowUs, shutdown);
  }

  /** When standing still next changes the current. */
  nextChangeUs(nowUs: number): number {
    const { freewheelingUs } = this;
    return Math.min(this.state.standby ? NEVER : this.standbyUs, freewheelingUs > nowUs ? freewheelingUs : NEVER);
  }

  private get standbyUs(): number {
    return Math.min(NEVER, this.state.standingSinceUs + this.values.powerDownDelay * TICK_US);
  }

  private get freewheelingUs(): number {
    const delay = this.values.freewheelingDelay;
    return delay === 0 ? NEVER : Math.min(NEVER, this.state.standingSinceUs + delay * TICK_US);
  }

  private faultFlags(): number {
    const { driverFaults, temperatureCelsius } = this.world;
    let flags = temperatureCelsius >= WARNING_CELSIUS ? DriverFlag.overtemperatureWarning : 0;
    if (temperatureCelsius >= SHUTDOWN_CELSIUS) flags |= DriverFlag.overtemperature;
    if (driverFaults.length === 0) return flags;
    for (const fault of driverFaults) if (fault !== 'switchCableOff') flags |= DriverFlag[fault];
    return this.values.shortProtectionDisable ? flags & ~(DriverFlag.shortA | DriverFlag.shortB) : flags;
  }

  private offBecause(nowUs: number, shutdown: boolean): string {
    const { values, world, state } = this;
    if (shutdown) return 'the shutdown input is active';
    if (world.supplyVolts < MIN_SUPPLY_VOLTS) return `the supply is below ${MIN_SUPPLY_VOLTS} V`;
    if (values.chopperOffTime === 0) return 'the chopper off time is 0';
    if (state.faultFlags & DriverFlag.overtemperature) return 'the driver is too hot';
    if (state.faultFlags & (DriverFlag.shortA | DriverFlag.shortB)) return 'a coil is shorted to ground';
    if (values.stepDirMode >= StepDirMode.autoWithEnable && world.shutdown === 'low') return 'the enable input is low';
    return nowUs >= this.freewheelingUs ? 'the motor is freewheeling' : '';
  }
}
