// Bank 0: the module's own settings, the tick timer and the random number.
import { GLOBAL_PARAMETERS, type GlobalParameterName } from '../../profile/global-parameters.js';
import { nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import { factoryValues } from '../chips/registers.js';

type Values = Record<GlobalParameterName, number>;

export interface SettingsState {
  /** What a read gives back. */
  written: Values;
  /** What takes effect: the nearest valid value. */
  acting: Values;
  /** The tick timer had this value at this time. */
  tickValue: number;
  tickSinceUs: number;
  random: number;
}

export function initialSettings(nowUs: number, random: number): SettingsState {
  return {
    written: factoryValues(GLOBAL_PARAMETERS),
    acting: factoryValues(GLOBAL_PARAMETERS),
    tickValue: 0,
    tickSinceUs: nowUs,
    random,
  };
}

export class Settings {
  readonly state: SettingsState;
  readonly values: Values;

  constructor(seed: number) {
    this.state = initialSettings(0, seed | 0);
    this.values = this.state.acting;
  }

  set(spec: ParameterSpec, value: number): void {
    const name = spec.name as GlobalParameterName;
    this.state.written[name] = value;
    this.state.acting[name] = nearestValid(spec, value);
  }

  tickTimerAt(timeUs: number): number {
    return (this.state.tickValue + Math.floor((timeUs - this.state.tickSinceUs) / 1000)) | 0;
  }

  setTickTimer(nowUs: number, value: number): void {
    this.state.tickValue = value;
    this.state.tickSinceUs = nowUs;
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
