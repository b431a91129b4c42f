// From lines of the source to addresses of the program.
import { InputError } from '../text/input-error.js';
import { type Condition, type ConditionContext, parseCondition } from './condition.js';

export interface Place {
  file: string;
  line: number;
}

export interface Breakpoint extends Place {
  /** Without one, it always stops. */
  condition?: string;
}

/** `places` are by address. A breakpoint on a line with no instruction stops at the next one in its file. */
export function addressesOf(places: readonly (Place | null)[], { file, line }: Place): number[] {
  const next = Math.min(...places.map((place) => (place?.file === file && place.line >= line ? place.line : Infinity)));
  // A file that is included twice has its lines at two addresses.
  return places.flatMap((place, address) => (place?.file === file && place.line === next ? address : []));
}

function conditionOf({ file, line, condition }: Breakpoint, context: ConditionContext): Condition {
  try {
    return condition ? parseCondition(condition, context) : () => true;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`the breakpoint at ${file}:${line}: ${error.message}`) : error;
  }
}

/** By address, when the program stops there. Throws an InputError for a condition that cannot be read. */
export function resolveBreakpoints(
  places: readonly (Place | null)[],
  breakpoints: readonly Breakpoint[],
  context: ConditionContext,
): Map<number, Condition> {
  const conditions = new Map<number, Condition>();
  for (const breakpoint of breakpoints) {
    for (const address of addressesOf(places, breakpoint)) {
      const [other, own] = [conditions.get(address), conditionOf(breakpoint, context)];
      conditions.set(address, other ? (twin) => other(twin) || own(twin) : own);
    }
  }
  return conditions;
}
