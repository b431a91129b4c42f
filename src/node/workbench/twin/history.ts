// Step back. A twin's run depends only on its inputs, so any earlier instant can be had again from a snapshot and
// the inputs since. That also works after a breakpoint, when the instructions before it ran at full speed.
import { type Snapshot, Twin } from '../../../twin/twin.js';
import { Arrivals } from './arrivals.js';

const MAX_STRETCHES = 100;
/** A stretch ends at the first of these, which bounds the work of replaying it. */
const STRETCH_INSTRUCTIONS = 20_000;
const STRETCH_INPUTS = 500;
const STRETCH_US = 60e6;

/** Something done to the twin from outside: a direct command, a change of the world, a power cycle. */
type Input = (twin: Twin) => unknown;

/** The time alone is not enough: an event and an instruction can share a microsecond. */
interface Moment {
  timeUs: number;
  instructions: number;
}

interface Stretch {
  start: Moment;
  snapshot: Snapshot;
  inputs: { at: Moment; apply: Input }[];
}

const momentOf = (twin: Twin): Moment => ({ timeUs: twin.nowUs, instructions: twin.instructions });
const isBefore = (twin: Twin, { timeUs, instructions }: Moment): boolean =>
  twin.nowUs < timeUs || twin.instructions < instructions;

/** Gives how many inputs were applied before `stopsHere` or the end was reached. */
function replay(twin: Twin, { snapshot, inputs }: Stretch, end: Moment, stopsHere: () => boolean): number {
  twin.restore(snapshot);
  const arrivals = new Arrivals(twin, stopsHere);
  const advanceTo = (moment: Moment): void => {
    let there = false;
    twin.advance(moment.timeUs - twin.nowUs, {
      signals: arrivals.signals,
      executed: (address, next) => arrivals.executed(address, next),
      visit() {
        arrivals.visit();
        there = !isBefore(twin, moment);
      },
      holds: () => arrivals.holds() && !there,
    });
  };
  for (const [applied, { at, apply }] of inputs.entries()) {
    advanceTo(at);
    if (!arrivals.holds()) return applied;
    apply(twin);
  }
  advanceTo(end);
  return inputs.length;
}

/** A twin of the same build with no wires attached, on which the past can be replayed unheard. */
export function spareFor({ rig, number }: Twin): Twin {
  return new Twin({ rig, number });
}

export class History {
  private readonly stretches: Stretch[] = [];

  constructor(private readonly twin: Twin) {
    this.clear();
  }

  /** Whether the program has got anywhere since the oldest snapshot. */
  get reachesBack(): boolean {
    return this.twin.instructions > (this.stretches[0]?.start.instructions ?? 0);
  }

  clear(): void {
    this.stretches.length = 0;
    this.beginStretch();
  }

  /** Call it before each input takes effect. */
  record(apply: Input): void {
    this.keepUp();
    this.stretches.at(-1)?.inputs.push({ at: momentOf(this.twin), apply });
  }

  /** Call it before each advance. */
  keepUp(): void {
    const { start, inputs } = this.stretches.at(-1) as Stretch;
    const { nowUs, instructions } = this.twin;
    const isFull = inputs.length >= STRETCH_INPUTS || instructions - start.instructions >= STRETCH_INSTRUCTIONS;
    if (isFull || nowUs - start.timeUs >= STRETCH_US) this.beginStretch();
  }

  /** Puts the twin back to when its program last came to an instruction. False if that is too long ago. */
  stepBack(): boolean {
    const { twin, stretches } = this;
    const now = momentOf(twin);
    const spare = spareFor(twin);
    for (const [index, stretch] of [...stretches.entries()].reverse()) {
      const end = stretches[index + 1]?.start ?? now;
      let arrivals = 0;
      replay(spare, stretch, end, () => {
        if (isBefore(spare, now)) arrivals++;
        return false;
      });
      if (arrivals === 0) continue;
      stretch.inputs.length = replay(spare, stretch, end, () => --arrivals === 0);
      stretches.length = index + 1;
      twin.restore(spare.snapshot());
      return true;
    }
    return false;
  }

  private beginStretch(): void {
    this.stretches.push({ start: momentOf(this.twin), snapshot: this.twin.snapshot(), inputs: [] });
    if (this.stretches.length > MAX_STRETCHES) this.stretches.shift();
  }
}
