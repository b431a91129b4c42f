// Which keys of a rig or of the world need something that only some modules have, and the words that say so.
import type { AxisProfile } from '../profile/axis-profile.js';
import { noSuchAxis, type Profile } from '../profile/profile.js';
import { clip } from '../text/diagnostic.js';

/** Gives what the axis lacks, if it does. */
type Need = (axis: AxisProfile) => string | false;

const homeInput: Need = ({ switchInputs }) =>
  switchInputs.home === undefined && 'no home input; it has a left and a right switch input';

/** By the last key of the path. Rig files and the twin's own types spell some of them differently. */
const NEEDS: Readonly<Record<string, Need>> = {
  home: homeInput,
  homeTurns: homeInput,
  homeSwitch: homeInput,
  encoder: (axis) => !axis.has('encoderPosition') && 'no encoder input',
  stallGuard: (axis) => !axis.has('stallGuardThreshold') && 'no stallGuard2',
  stepRate: (axis) => !axis.has('stepDirMode') && 'no step and direction inputs',
};

export function whyNoAxis(profile: Profile, axis: number | string): string | undefined {
  if (/^(0|[1-9]\d*)$/.test(String(axis)) && Number(axis) < profile.axes) return undefined;
  return noSuchAxis(profile, axis);
}

/** Such as `in0 to in7, ain0 to ain3`. */
function describePins(names: readonly string[]): string {
  const prefixes = new Set(names.map((name) => name.replace(/\d+$/, '')));
  return Array.from(prefixes, (prefix) => {
    const row = names.filter((name) => name.startsWith(prefix));
    return row.length > 2 ? `${row[0]} to ${row.at(-1)}` : row.join(' and ');
  }).join(' and ');
}

/** Such as `the TMCM-6110`, or `axis 1 of the TMCM-1110` where the axes differ. */
export const ownerOf = (profile: Profile, axis: number): string =>
  `${profile.axis(axis).hasDriver ? '' : `axis ${axis} of `}the ${profile.name}`;

/** Why the module has nothing for this key, which may be of any kind. Undefined if it has, or if no module has. */
export function whyMissing(profile: Profile, key: string, axis = 0): string | undefined {
  const kind = /^a?in\d+$/.test(key) ? 'input' : /^out\d+$/.test(key) && 'output';
  if (kind) {
    const names: readonly string[] = profile[`${kind}Names`];
    return names.includes(key)
      ? undefined
      : `the ${profile.name} has no ${kind} ${clip(key)}; it has ${describePins(names)}`;
  }
  if (key === 'shutdown') return profile.has('shutdownPin') ? undefined : `the ${profile.name} has no shutdown input`;
  const lack = Object.hasOwn(NEEDS, key) && NEEDS[key]?.(profile.axis(axis));
  return lack ? `${ownerOf(profile, axis)} has ${lack}` : undefined;
}
