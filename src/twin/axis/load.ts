// The load on a motor against the torque that it has, and what stallGuard and coolStep make of that.
import type { Profile } from '../../profile/profile.js';
import { formatFigure } from '../../profile/units.js';
import { bisect } from '../clock.js';
import type { AxisWorld, SharedWorld } from '../world.js';
import { Zone } from './cool-step.js';
import type { Driver } from './driver.js';
import { FINE_PER_TURN, type Mechanics } from './mechanics.js';
import type { AxisValues } from './registers.js';
import { type Segment, speedAt } from './segment.js';
import type { Shaft } from './shaft.js';
import { availableTorqueNm, loadValue, MAX_READING, neededTorqueNm, PULL_IN_RPM, stallGuardReading } from './torque.js';

interface LoadedMotor {
  readonly driver: Driver;
  readonly shaft: Shaft;
  readonly source: Segment;
  rpmOf(speed: number): number;
}

/** Speeds are in the unit of the motor's step source. */
export class Load {
  /** As of the last update. */
  readonly state = { speed: 0, neededNm: 0, availableNm: 0 };
  readonly hasStallGuard2: boolean;

  constructor(
    private readonly motor: LoadedMotor,
    profile: Profile,
    private readonly values: AxisValues,
    private readonly mechanics: Mechanics,
    private readonly world: AxisWorld,
    private readonly shared: SharedWorld,
  ) {
    this.hasStallGuard2 = profile.driver.stallDetection === 'stallGuard2';
  }

  /** With the current that the driver has selected. Gives whether the torque is too small. */
  update(speed: number): boolean {
    const { state, motor } = this;
    state.speed = speed;
    state.neededNm = neededTorqueNm(this.mechanics, this.world.torqueNm, motor.rpmOf(motor.source.slope) / 60);
    state.availableNm = this.availableNm(speed);
    return this.isOverloaded(state.availableNm);
  }

  /** Where coolStep's readings lie until the next update. */
  get zone(): number {
    return this.zoneFor(this.state.availableNm);
  }

  /** The lowest level that coolStep can reach, at which the reading is still high and the torque is still enough. */
  lowestHighLevel(): number {
    const { minLevel, level } = this.motor.driver.coolStep.state;
    return bisect(minLevel - 1, level, (tried) => {
      const availableNm = this.availableNm(this.state.speed, tried);
      return !this.isOverloaded(availableNm) && this.zoneFor(availableNm) === Zone.high;
    });
  }

  /** The load value, of stallGuard2 or of the older stallGuard. */
  readingWith(speed: number, level: number): number {
    const availableNm = this.availableNm(speed, level);
    return this.hasStallGuard2 ? this.readingFor(availableNm) : this.loadValueFor(availableNm);
  }

  /** When the changing speed first alters a decision that depends on the torque; the segment's end at the latest. */
  nextChangeUs(nowUs: number, lastSpeed: number): number {
    const { source, shaft } = this.motor;
    if (shaft.follows && this.availableNm(lastSpeed) === this.state.availableNm) return source.endUs;
    const present = this.regimeOf(this.state.speed);
    if (this.regimeOf(lastSpeed) === present) return source.endUs;
    return bisect(nowUs, source.endUs - 1, (timeUs) => this.regimeOf(speedAt(source, timeUs)) !== present);
  }

  /** Why the shaft does not follow, for a person. */
  describeStall(): string {
    const { motor } = this;
    const { driver, shaft } = motor;
    const { speed, neededNm, availableNm } = this.state;
    if (shaft.state.heldBy === 'hardStop') {
      return `the shaft is against the hard stop at ${formatFigure(shaft.positionFine() / FINE_PER_TURN)} rev`;
    }
    if (driver.state.offBecause !== '') return `the power stage is off, because ${driver.state.offBecause}`;
    if (driver.hasOpenCoil) return 'a coil is open';
    const figures = [neededNm, availableNm, driver.amperesOf(driver.coolStep.state.level), motor.rpmOf(speed)];
    const [needed, available, amperes, rpm] = figures.map(formatFigure);
    if (!this.isOverloaded(availableNm)) return `the shaft stalled, and cannot start to follow again at ${rpm} rpm`;
    return `the load needs ${needed} Nm, and the motor has ${available} Nm with ${amperes} A at ${rpm} rpm`;
  }

  /** Those decisions, as bits. Each is monotonic in the speed, so their first change can be bisected. */
  private regimeOf(speed: number): number {
    const availableNm = this.availableNm(speed);
    const catchesOn = this.motor.shaft.state.heldBy === 'load' && this.motor.rpmOf(speed) < PULL_IN_RPM;
    return this.zoneFor(availableNm) | (this.isOverloaded(availableNm) ? 4 : 0) | (catchesOn ? 8 : 0);
  }

  private availableNm(speed: number, level = this.motor.driver.coolStep.state.level): number {
    const { motor } = this;
    if (motor.driver.hasOpenCoil) return 0;
    return availableTorqueNm(
      this.mechanics,
      motor.driver.amperesOf(level),
      this.shared.supplyVolts,
      motor.rpmOf(speed),
    );
  }

  private isOverloaded(availableNm: number): boolean {
    return availableNm === 0 || this.state.neededNm > availableNm;
  }

  private zoneFor(availableNm: number): number {
    return this.motor.driver.coolStep.zoneOf(this.readingFor(availableNm));
  }

  private loadValueFor(availableNm: number): number {
    if (this.motor.source.direction === 0) return 0;
    return loadValue(this.motor.shaft.state.stalled || availableNm === 0 ? 1 : this.state.neededNm / availableNm);
  }

  /** 0 is a stall. With the older stallGuard, that is any load above the threshold. */
  private readingFor(availableNm: number): number {
    if (!this.hasStallGuard2) return this.loadValueFor(availableNm) > this.values.stallThreshold ? 0 : MAX_READING;
    if (this.motor.source.direction === 0 || this.motor.shaft.state.stalled || availableNm === 0) return 0;
    return stallGuardReading(this.mechanics, this.state.neededNm / availableNm, this.values.stallGuardThreshold);
  }
}
