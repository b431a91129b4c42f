// The motor field of MVP COORD, which can hold a mask of axes.
import { type Instruction, MoveType, Opcode } from '../protocol/instructions.js';
import type { AxisParameterName } from './axis-parameters.js';
import { MAX_AXES } from './family.js';
import type { Profile } from './profile.js';

/** With $80 in place of this, the axes start together, each at its own speed. */
const INTERPOLATED = 0x40;
const MAX_INTERPOLATED = 3;

/** Interpolation works only if the axes have the same values in these. */
export const SHARED_BY_INTERPOLATION = [
  'maxAcceleration',
  'rampDivisor',
  'pulseDivisor',
] as const satisfies AxisParameterName[];

export interface AxisMask {
  /** Whether the speeds are chosen so that all arrive together. */
  readonly interpolates: boolean;
  /** The axes that move. */
  readonly axes: readonly number[];
  /** The axes of the mask that do not: the module lacks them, or there are too many to interpolate. */
  readonly ignored: readonly number[];
}

/** Undefined unless this is a move to a coordinate with a mask, on a module that takes one. */
export function axisMaskOf(
  profile: Pick<Profile, 'axes' | 'coordinateMasks'>,
  { opcode, type, motor }: Instruction,
): AxisMask | undefined {
  if (motor < INTERPOLATED || type !== MoveType.COORD || !profile.coordinateMasks) return undefined;
  if (opcode !== Opcode.MVP && opcode !== Opcode.MVPA) return undefined;
  const interpolates = (motor & INTERPOLATED) !== 0;
  const named = [...Array(MAX_AXES).keys()].filter((axis) => motor & (1 << axis));
  const axes = named.filter((axis) => axis < profile.axes).slice(0, interpolates ? MAX_INTERPOLATED : MAX_AXES);
  return { interpolates, axes, ignored: named.slice(axes.length) };
}
