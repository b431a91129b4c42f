// The modules that we know, and their names.
import { modelOf } from '../protocol/version.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { defineProfile, type Profile } from './profile.js';
import { TMCM_351 } from './tmcm-351.js';
import { TMCM_1110 } from './tmcm-1110.js';
import { TMCM_1140 } from './tmcm-1140.js';
import { TMCM_1180 } from './tmcm-1180.js';
import { TMCM_3110 } from './tmcm-3110.js';
import { TMCM_6110 } from './tmcm-6110.js';

/** The module that is meant where nobody names one. */
export const DEFAULT_PROFILE = TMCM_1180;

export const PROFILES: readonly Profile[] = [TMCM_1180, TMCM_6110, TMCM_3110, TMCM_1110, TMCM_1140, TMCM_351];

/** The order in which to suggest a module: the one with the fewest axes first. */
export const PROFILES_BY_AXES: readonly Profile[] = PROFILES.toSorted((a, b) => a.axes - b.axes);

export const MODULE_NAMES = PROFILES.map(({ name }) => name).join(', ');

/** Takes `TMCM-6110` in any letter case, `6110`, and the name of a drive, such as `PD86-1180` or `PD42-3-1140`. */
export function findProfile(name: string): Profile | undefined {
  const [, prefix = '', model] = /^(?:(?:TMCM[-_ ]?|(PD\d\d)(?:-\d)?-))?(\d+)$/i.exec(String(name).trim()) ?? [];
  const drive = `${prefix.toUpperCase()}-${model}`;
  return PROFILES.find((profile) => String(profile.model) === model && (prefix === '' || profile.driveName === drive));
}

/** By the text that a module gives for its firmware, such as `6110V147`. */
export function profileOfVersion(version: string): Profile | undefined {
  return PROFILES.find((profile) => profile.model === modelOf(version));
}

/** For a module that we do not know. Its parameters are taken to have the numbers and ranges of the default. */
export const profileOfUnknown = (axes: number): Profile =>
  defineProfile({
    ...DEFAULT_PROFILE,
    name: 'module',
    axes,
    minSupplyVolts: Math.min(...PROFILES.map((known) => known.minSupplyVolts)),
  });

export const isKnown = (profile: Profile): boolean => PROFILES.includes(profile);

export const unknownModule = (name: string): string =>
  `there is no module "${clip(String(name))}" here; the modules are ${MODULE_NAMES}`;

/** Throws an InputError that lists the modules. With no name, the default. */
export function profileNamed(name: string | undefined): Profile {
  const profile = name === undefined ? DEFAULT_PROFILE : findProfile(name);
  if (profile) return profile;
  throw new InputError(unknownModule(name as string));
}
