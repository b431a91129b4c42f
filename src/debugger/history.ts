// Step back. A twin's run depends only on its inputs, so any earlier instant can be had again from a snapshot and
// the inputs since. That also works after a breakpoint, when the instructions before it ran at full speed.
import { type Snapshot, Twin } from '../twin/twin.js';
import { InstructionWatch } from './instruction-watch.js';

const MAX_CHECKPOINTS = 100;
/** A new checkpoint is due after the first of these, which bounds the work of a replay. */
const CHECKPOINT_INSTRUCTIONS = 20_000;
const CHECKPOINT_INPUTS = 500;
const CHECKPOINT_US = 60e6;

/** Something done to the twin from outside: a direct command, a change of the world, a power cycle. */
type Input = (twin: Twin) => unknown;

/** The time alone is not enough: an event and an instruction can share a microsecond. */
interface Moment {
  timeUs: number;
  instructions: number;
}

interface Checkpoint {
  start: Moment;
  snapshot: Snapshot;
  inputs: { at: Moment; apply: Input }[];
}

const momentOf = (twin: Twin): Moment => ({ timeUs: twin.nowUs, instructions: twin.instructions });
const isBefore = (twin: Twin, { timeUs, instructions }: Moment): boolean =>
  twin.nowUs < timeUs || twin.instructions < instructions;

/** One instruction at a time, until this moment or until the watch stops it. */
function stepTo(twin: Twin, moment: Moment, watch: InstructionWatch): void {
  let there = false;
  twin.advance(moment.timeUs - twin.nowUs, {
    signals: watch.signals,
    executed: (address, next) => watch.executed(address, next),
    visit() {
      watch.visit();
      there = !isBefore(twin, moment);
    },
    holds: () => watch.holds() && !there,
  });
}

/** Gives how many inputs were applied before `stopsHere` or the end was reached. */
function replay(twin: Twin, { snapshot, inputs }: Checkpoint, end: Moment, stopsHere: () => boolean): number {
  twin.restore(snapshot);
  const watch = new InstructionWatch(twin, stopsHere);
  for (const [applied, { at, apply }] of inputs.entries()) {
    stepTo(twin, at, watch);
    if (!watch.holds()) return applied;
    apply(twin);
  }
  stepTo(twin, end, watch);
  return inputs.length;
}

/** Runs to a later time at full speed. Gives a checkpoint there, which takes over the inputs that follow. */
function split(twin: Twin, { snapshot, inputs }: Checkpoint, atUs: number): Checkpoint {
  const later = inputs.splice(inputs.findLastIndex(({ at }) => at.timeUs <= atUs) + 1);
  twin.restore(snapshot);
  for (const { at, apply } of inputs) {
    if (at.timeUs > twin.nowUs) twin.advance(at.timeUs - 1 - twin.nowUs);
    stepTo(twin, at, new InstructionWatch(twin, () => false));
    apply(twin);
  }
  twin.advance(atUs - twin.nowUs);
  return { start: momentOf(twin), snapshot: twin.snapshot(), inputs: later };
}

/** A twin of the same build with no wires attached, on which the past can be replayed unheard. */
export function detachedTwin({ rig, number, module }: Twin): Twin {
  return new Twin({ rig, number, module });
}

export class History {
  private readonly checkpoints: Checkpoint[] = [];

  constructor(private readonly twin: Twin) {
    this.clear();
  }

  /** Whether the program has got anywhere since the oldest snapshot. */
  get reachesBack(): boolean {
    return this.twin.instructions > (this.checkpoints[0]?.start.instructions ?? 0);
  }

  clear(): void {
    this.checkpoints.length = 0;
    this.addCheckpoint();
  }

  /** Call it before each input takes effect. */
  record(apply: Input): void {
    this.checkpointIfDue();
    this.checkpoints.at(-1)?.inputs.push({ at: momentOf(this.twin), apply });
  }

  /** Call it before each advance. */
  checkpointIfDue(): void {
    const { start, inputs } = this.checkpoints.at(-1) as Checkpoint;
    const { nowUs, instructions } = this.twin;
    const isFull = inputs.length >= CHECKPOINT_INPUTS || instructions - start.instructions >= CHECKPOINT_INSTRUCTIONS;
    if (isFull || nowUs - start.timeUs >= CHECKPOINT_US) this.addCheckpoint();
  }

  /**
   * Puts the twin back to when its program last came to an instruction with `isGoal` true, or else to the earliest one
   * within reach. False if it came to none.
   */
  stepBack(isGoal: (twin: Twin) => boolean): boolean {
    const { twin, checkpoints } = this;
    const now = momentOf(twin);
    const replica = detachedTwin(twin);
    let found: { checkpoint: Checkpoint; end: Moment; arrivals: number } | undefined;
    for (let index = checkpoints.length - 1; index >= 0; index--) {
      const end = checkpoints[index + 1]?.start ?? now;
      if (now.instructions - end.instructions >= MAX_CHECKPOINTS * CHECKPOINT_INSTRUCTIONS) break;
      let checkpoint = checkpoints[index] as Checkpoint;
      // One advance can pass any number of instructions, above all in a polling loop.
      while (end.instructions - checkpoint.start.instructions > 2 * CHECKPOINT_INSTRUCTIONS) {
        checkpoint = split(replica, checkpoint, Math.floor((checkpoint.start.timeUs + end.timeUs) / 2));
        checkpoints.splice(++index, 0, checkpoint);
      }
      let [arrivals, lastGoal] = [0, 0];
      replay(replica, checkpoint, end, () => {
        if (!isBefore(replica, now)) return false;
        arrivals++;
        if (isGoal(replica)) lastGoal = arrivals;
        return false;
      });
      if (arrivals > 0) found = { checkpoint, end, arrivals: lastGoal || 1 };
      if (lastGoal > 0) break;
    }
    if (!found) return false;
    const { checkpoint, end } = found;
    let { arrivals } = found;
    checkpoint.inputs.length = replay(replica, checkpoint, end, () => --arrivals === 0);
    checkpoints.length = checkpoints.indexOf(checkpoint) + 1;
    twin.restore(replica.snapshot());
    return true;
  }

  private addCheckpoint(): void {
    this.checkpoints.push({ start: momentOf(this.twin), snapshot: this.twin.snapshot(), inputs: [] });
    while (this.checkpoints.length > MAX_CHECKPOINTS) this.checkpoints.shift();
  }
}
