// What each value of the reference search mode means.

export type SwitchName = 'left' | 'right' | 'home';

export interface SearchPlan {
  /** The input that marks the zero point. */
  readonly input: SwitchName;
  /** The direction in which the motor first looks for it: -1 is left. */
  readonly heading: -1 | 1;
  /** The limit switch at the other end comes first, and the distance to it is measured. */
  readonly farFirst: boolean;
  /** Zero is the middle of a switch that the motor passes. Otherwise it is the edge of a limit switch. */
  readonly middle: boolean;
  /** A search for the home switch turns round at the limit switch ahead. */
  readonly turnsAtLimit: boolean;
  /** The home input is low on the switch. */
  readonly inverted: boolean;
}

const MIRRORED = 64;
const INVERTED = 128;

/** The modes of the modules that have a home input. */
export const ALL_SEARCH_MODES: readonly number[] = [1, 2, 3, 4, 5, 6, 7, 8, 65, 66, 67, 68, 133, 134, 135, 136];

/** `mode` must be valid. Assumed: 7 goes left and 8 right, as a real TMCM-3110 does. The manuals' tables swap them. */
export function searchPlan(mode: number): SearchPlan {
  const base = mode & 15;
  if (base > 4) {
    const [heading, inverted] = [base % 2 === 1 ? -1 : 1, (mode & INVERTED) !== 0] as const;
    return { input: 'home', heading, farFirst: false, middle: true, turnsAtLimit: base <= 6, inverted };
  }
  const [input, heading] = mode & MIRRORED ? (['right', 1] as const) : (['left', -1] as const);
  return {
    input,
    heading,
    farFirst: base === 2 || base === 3,
    middle: base >= 3,
    turnsAtLimit: false,
    inverted: false,
  };
}

/** The limit switch in this direction. */
export const sideOf = (heading: number): 'left' | 'right' => (heading < 0 ? 'left' : 'right');
