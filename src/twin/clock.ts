// Virtual time: whole microseconds since the twin was made.

export interface Clock {
  nowUs: number;
}

/** Reads a value without changing anything. Good for any time from now until the next event. */
export type Reader = (timeUs: number) => number;

/** The first time in (afterUs, lastUs] at which `happened` is true. It must be true at `lastUs`, and stay so once it is. */
export function firstTimeUs(afterUs: number, lastUs: number, happened: (timeUs: number) => boolean): number {
  let [before, at] = [afterUs, lastUs];
  while (at - before > 1) {
    const middle = before + Math.floor((at - before) / 2);
    if (happened(middle)) at = middle;
    else before = middle;
  }
  return at;
}
