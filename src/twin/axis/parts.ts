// The parts of one axis, and all that it knows of the firmware around it.

import type { AxisProfile } from '../../profile/axis-profile.js';
import type { Profile } from '../../profile/profile.js';
import type { Clock } from '../clock.js';
import type { AxisLog } from '../diagnostic-log.js';
import type { AxisWorld } from '../world.js';
import type { Mechanics } from './mechanics.js';
import type { Motor } from './motor.js';
import type { Ramp } from './ramp.js';
import type { Registers } from './registers.js';
import type { Switches, SwitchSurroundings } from './switches.js';

/** `mvpFinished` follows `targetReached` if an MVP began the move. `shutdown` comes with each update while it lasts. */
export type AxisEvent = 'targetReached' | 'mvpFinished' | 'stall' | 'deviation' | 'shutdown';

export interface AxisOwner extends SwitchSurroundings {
  onEvent(event: AxisEvent): void;
  /** Whether anything would come of an arrival. */
  awaitsArrival(): boolean;
  onSwitch(input: 'leftSwitch' | 'rightSwitch', level: number): void;
  /** A switch has changed the level of a general-purpose input. */
  onInputsDriven(): void;
  /** A limit switch has begun to hold the motor back. */
  onLimitStop(): void;
  isShutdownActive(): boolean;
  reversesShaft(): boolean;
  programUsesStallGuard(): boolean;
}

export interface AxisParts {
  readonly profile: Profile;
  readonly axisProfile: AxisProfile;
  readonly clock: Clock;
  readonly log: AxisLog;
  readonly owner: AxisOwner;
  readonly mechanics: Mechanics;
  readonly world: AxisWorld;
  readonly registers: Registers;
  readonly ramp: Ramp;
  readonly motor: Motor;
  readonly switches: Switches;
}
