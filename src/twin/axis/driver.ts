// The driver's power stage: which current the firmware selects, when the stage is off, and the fault flags.
import { type DriverFlagName, TMC262 } from '../../profile/drivers.js';
import { TICK_US } from '../../profile/family.js';
import type { Profile } from '../../profile/profile.js';
import { currentLevel, levelToAmperes, ratingAt } from '../../profile/units.js';
import { NEVER } from '../api.js';
import { overwrite } from '../copy-state.js';
import type { AxisWorld, SharedWorld } from '../world.js';
import { CoolStep, CoolStepState } from './cool-step.js';
import type { AxisValues } from './registers.js';

/** Assumed: the step/dir modes, and that their ENABLE input is the shutdown pin. */
const StepDirMode = { enableSelects: 1, auto: 2, alwaysRun: 3, autoWithEnable: 4, alwaysRunWithEnable: 5 } as const;
/** Assumed from the driver family. */
const WARNING_CELSIUS = 100;
const SHUTDOWN_CELSIUS = 150;
const STANDSTILL_US = 65_536;
/** The state keeps the faults in these bits, whatever the chip is. */
const DriverFlag = TMC262.flags;

class DriverState {
  /** Since when both the speed and the target speed are 0; NEVER while they are not. */
  standingSinceUs = 0;
  /** Since when no step was made; NEVER while steps are made. */
  restingSinceUs = -STANDSTILL_US;
  standby = true;
  faultFlags = 0;
  /** Why the power stage is off; empty while it is on. */
  offBecause = '';
}

export class Driver {
  readonly state = new DriverState();
  readonly coolStep: CoolStep;
  /** The siblings have one step/dir mode, which selects the standby current by itself. */
  private readonly hasOneStepDirMode: boolean;

  constructor(
    private readonly profile: Profile,
    private readonly values: AxisValues,
    private readonly world: AxisWorld,
    private readonly shared: SharedWorld,
  ) {
    this.coolStep = new CoolStep(values);
    this.hasOneStepDirMode = profile.has('stepDirMode') && profile.parameter('stepDirMode').max === 1;
  }

  powerUp(nowUs: number): void {
    overwrite(this.state, { ...new DriverState(), standingSinceUs: nowUs, restingSinceUs: nowUs - STANDSTILL_US });
    overwrite(this.coolStep.state, new CoolStepState());
  }

  amperesOf(level: number): number {
    if (this.state.offBecause !== '') return 0;
    const { profile, values } = this;
    return levelToAmperes(level, values.vsense === 0 ? ratingAt(profile, 0) : profile);
  }

  /** An open coil draws no current and leaves the other one unable to turn the shaft. */
  get hasOpenCoil(): boolean {
    return (this.state.faultFlags & (DriverFlag.openLoadA | DriverFlag.openLoadB)) !== 0;
  }

  showsStandstillAt(timeUs: number): boolean {
    return timeUs - this.state.restingSinceUs >= STANDSTILL_US;
  }

  flagsAt(timeUs: number, stallReading: boolean): number {
    const standstill = this.showsStandstillAt(timeUs);
    const found =
      this.state.faultFlags | (stallReading ? DriverFlag.stall : 0) | (standstill ? DriverFlag.standstill : 0);
    const { driver, minSupplyVolts } = this.profile;
    if (driver.flags === DriverFlag) return found;
    let flags = this.shared.supplyVolts < minSupplyVolts ? driver.flags.undervoltage : 0;
    for (const [name, bit] of Object.entries(DriverFlag))
      if (found & bit) flags |= driver.flags[name as DriverFlagName];
    return flags;
  }

  /** Notes whether steps are made, and whether the motor counts as standing. */
  noteMotion(nowUs: number, resting: boolean, standing: boolean): void {
    const { state } = this;
    state.restingSinceUs = resting ? Math.min(nowUs, state.restingSinceUs) : NEVER;
    state.standingSinceUs = standing ? Math.min(nowUs, state.standingSinceUs) : NEVER;
    state.standby = standing && (state.standby || nowUs >= this.standbyUs);
  }

  /** `fast`: at or above the coolStep threshold speed. */
  selectCurrent(fast: boolean, ramping: boolean): void {
    const { state, values, coolStep } = this;
    const mode = values.stepDirMode !== 0 && this.hasOneStepDirMode ? StepDirMode.auto : values.stepDirMode;
    const standing = state.standingSinceUs !== NEVER;
    let standby = state.standby && mode !== StepDirMode.alwaysRun && mode !== StepDirMode.alwaysRunWithEnable;
    if (mode === StepDirMode.enableSelects) standby = this.shared.shutdown === 'low';

    if (standby) coolStep.select(currentLevel(values.standbyCurrent), false);
    else if (standing) coolStep.select(mode === 0 ? coolStep.state.maxLevel : currentLevel(values.maxCurrent), false);
    else if (!fast) coolStep.select(currentLevel(values.slowRunCurrent), false);
    else {
      const setting = ramping && values.boostCurrent > 0 ? values.boostCurrent : values.maxCurrent;
      coolStep.select(currentLevel(setting), values.coolStepHysteresisStart > 0);
    }
  }

  checkPowerStage(nowUs: number, shutdown: boolean): void {
    this.state.faultFlags = this.faultFlags();
    this.state.offBecause = this.offBecause(nowUs, shutdown);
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
    const { driverFaults } = this.world;
    const { temperatureCelsius } = this.shared;
    let flags = temperatureCelsius >= WARNING_CELSIUS ? DriverFlag.overtemperatureWarning : 0;
    if (temperatureCelsius >= SHUTDOWN_CELSIUS) flags |= DriverFlag.overtemperature;
    if (driverFaults.length === 0) return flags;
    for (const fault of driverFaults) if (fault !== 'switchCableOff') flags |= DriverFlag[fault];
    return this.values.shortProtectionDisable ? flags & ~(DriverFlag.shortA | DriverFlag.shortB) : flags;
  }

  private offBecause(nowUs: number, shutdown: boolean): string {
    const { profile, values, shared, state } = this;
    if (shutdown) return 'the shutdown input is active';
    if (shared.supplyVolts < profile.minSupplyVolts) return `the supply is below ${profile.minSupplyVolts} V`;
    if (values.chopperOffTime === 0) return 'the chopper off time is 0';
    if (state.faultFlags & DriverFlag.overtemperature) return 'the driver is too hot';
    if (state.faultFlags & (DriverFlag.shortA | DriverFlag.shortB)) return 'a coil is shorted to ground';
    if (values.stepDirMode >= StepDirMode.autoWithEnable && shared.shutdown === 'low') return 'the enable input is low';
    return nowUs >= this.freewheelingUs ? 'the motor is freewheeling' : '';
  }
}
