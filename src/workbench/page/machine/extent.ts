// Which stretch of the axis the drawing shows, and the ticks of its ruler.
import type { AxisRig } from '../../../twin/rig.js';

type Extent = readonly [fromTurns: number, toTurns: number];

const BARE_TURNS = 5;

/** All that the rig has. A side that nothing bounds gets some room. */
export function extentOf({ startTurns = 0, switches = {}, hardStops = {} }: AxisRig): Extent {
  const lefts = [switches.leftTurns, hardStops.leftTurns].filter((turns) => turns !== undefined);
  const rights = [switches.rightTurns, hardStops.rightTurns].filter((turns) => turns !== undefined);
  const spans = [switches.referenceTurns, switches.rightReferenceTurns, switches.homeTurns];
  const all = [startTurns, ...lefts, ...rights, ...spans.flatMap((span) => span ?? [])];
  const from = Math.min(...all) - (lefts.length > 0 ? 0 : BARE_TURNS);
  const to = Math.max(...all) + (rights.length > 0 ? 0 : BARE_TURNS);
  return [from, to > from ? to : from + 1];
}

/** Doubles the extent towards the shaft until that is in it, so that the scale changes seldom. */
export function widen(extent: Extent, shaftTurns: number): Extent {
  let [from, to] = extent;
  // The carriage may overrun a switch by this much and still be in the picture.
  const slack = (to - from) / 40;
  while (shaftTurns < from - slack) from -= to - from;
  while (shaftTurns > to + slack) to += to - from;
  return [from, to];
}

/** The multiples of a round step that lie in a range: `most` intervals at most. */
export function roundTicks(from: number, to: number, most: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((to - from) / most));
  const step = decade * ([1, 2, 5].find((factor) => (to - from) / (decade * factor) <= most) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, n) =>
    Number(((first + n) * step).toPrecision(12)),
  );
}
