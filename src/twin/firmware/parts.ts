// The parts of the firmware. Whatever works on them names the few that it needs.
import { USER_VARIABLES } from '../../profile/family.js';
import type { Profile } from '../../profile/profile.js';
import type { Axis } from '../axis/axis.js';
import type { BootLoader } from '../boot-loader/boot-loader.js';
import type { Clock } from '../clock.js';
import type { DiagnosticLog } from '../diagnostic-log.js';
import type { World } from '../world.js';
import type { Eeprom } from './eeprom.js';
import type { Inputs } from './inputs.js';
import type { Interfaces } from './interfaces.js';
import type { Interpreter } from './interpreter.js';
import type { Interrupts } from './interrupts.js';
import type { Settings } from './settings.js';

export class Ram {
  variables = new Int32Array(USER_VARIABLES);
  outputs = 0;
  downloading = false;
  downloadAddress = 0;
}

export interface Parts {
  readonly profile: Profile;
  readonly clock: Clock & { instructions: number };
  readonly world: World;
  readonly log: DiagnosticLog;
  /** By motor number. */
  readonly axes: readonly [Axis, ...Axis[]];
  readonly ram: Ram;
  readonly eeprom: Eeprom;
  readonly settings: Settings;
  readonly interrupts: Interrupts;
  readonly inputs: Inputs;
  readonly interpreter: Interpreter;
  readonly interfaces: Interfaces;
  readonly loader: BootLoader;
}

export type Needs<Name extends keyof Parts> = Pick<Parts, Name>;
