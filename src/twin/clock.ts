// Virtual time: whole microseconds since the twin was made.

export interface Clock {
  nowUs: number;
}

/** Reads a value without changing anything. Good for any time from now until the next event. */
export type Reader = (timeUs: number) => number;

/** The first whole number in (after, last] at which `holds` is true. It must be true at `last`, and never turn false. */
export function bisect(after: number, last: number, holds: (at: number) => boolean): number {
  let before = after;
  let at = last;
  while (at - before > 1) {
    const middle = before + Math.floor((at - before) / 2);
    if (holds(middle)) at = middle;
    else before = middle;
  }
  return at;
}
