// Bank 0: the module's own settings, the tick timer and the random number.
import type { SettingName } from '../../profile/global-parameters.js';
import { cutToRegister, type ParameterSpec } from '../../profile/parameter.js';
import type { Profile } from '../../profile/profile.js';
import { type Registers, registersWith, setRegister } from '../axis/registers.js';
import { overwrite } from '../copy-state.js';

export type SettingValues = Readonly<Record<SettingName, number>>;

export class Settings {
  /** The tick timer had `tickValue` at `tickSinceUs`. */
  readonly state: { registers: Registers<SettingName>; tickValue: number; tickSinceUs: number; random: number };
  /** As they take effect. */
  readonly values: SettingValues;

  constructor(
    private readonly profile: Profile,
    seed: number,
  ) {
    this.state = { registers: registersWith(profile.settingDefaults), tickValue: 0, tickSinceUs: 0, random: seed | 0 };
    this.values = this.state.registers.acting;
  }

  /** `stored` gives each setting that the EEPROM keeps. */
  powerUp(nowUs: number, stored: (spec: ParameterSpec) => number): void {
    const { settingDefaults, settings } = this.profile;
    overwrite(this.state.registers, registersWith(settingDefaults));
    for (const spec of settings) if (spec.access === 'RWE') this.set(spec, cutToRegister(spec, stored(spec)));
    this.setTickTimer(nowUs, 0);
  }

  set(spec: ParameterSpec, value: number): void {
    setRegister<string>(this.state.registers, spec, value);
  }

  tickTimerAt(timeUs: number): number {
    return (this.state.tickValue + Math.floor((timeUs - this.state.tickSinceUs) / 1000)) | 0;
  }

  setTickTimer(nowUs: number, value: number): void {
    this.state.tickValue = value;
    this.state.tickSinceUs = nowUs;
  }

  seedRandom(seed: number): void {
    this.state.random = seed | 0;
  }

  /** A Weyl sequence, scrambled by multiplying and folding. */
  nextRandom(): number {
    this.state.random = (this.state.random + 0x9e3779b9) | 0;
    let bits = this.state.random;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 1;
  }
}
