// A run that may be long: it shows its progress, and can be interrupted.
import { type Recorder, sliceUs, watchOf } from '../../recording/recorder.js';
import { formatTime, US_PER_SECOND } from '../../text/time.js';
import type { Twin } from '../../twin/twin.js';
import type { World } from '../../twin/world.js';
import { clearProgress, showProgress, tell } from '../output.js';

const PROGRESS_MS = 200;
/** A log gets a line of progress this often, where a terminal gets a bar. */
const LOG_PROGRESS_MS = 5000;

export interface TimedChange {
  atUs: number;
  change: Partial<World>;
}

interface Pace {
  /** What the progress is called, such as "running". */
  activity: string;
  isInterrupted(): Promise<boolean>;
}

/** Makes the changes whose time has come, and takes them off the list. */
export function makeDueChanges(twin: Twin, pending: TimedChange[], recorders: readonly Recorder[]): void {
  for (let [next] = pending; next && next.atUs <= twin.nowUs; [next] = pending) {
    pending.shift();
    twin.set(next.change);
    for (const recorder of recorders) recorder.visit();
  }
}

/** Until no change is pending, the program has stopped and the motor rests, or until `endUs` has come. */
export async function runWithProgress(
  twin: Twin,
  endUs: number,
  pending: TimedChange[],
  recorders: readonly Recorder[],
  { activity, isInterrupted }: Pace,
): Promise<'rest' | 'time' | 'interrupted'> {
  const watch = watchOf(recorders);
  const runSlice = (): boolean => {
    const [next] = pending;
    if (!next) return twin.runToRest(sliceUs(twin, recorders, endUs), watch);
    twin.advance(sliceUs(twin, recorders, Math.min(endUs, next.atUs)), watch);
    makeDueChanges(twin, pending, recorders);
    return pending.length === 0 && twin.runToRest(0);
  };
  let shownMs = Date.now();
  let loggedMs = shownMs;
  try {
    while (!runSlice()) {
      if (twin.nowUs >= endUs) return 'time';
      const nowMs = Date.now();
      if (Math.abs(nowMs - shownMs) < PROGRESS_MS) continue;
      shownMs = nowMs;
      const progress = `${activity}: ${formatTime(twin.nowUs - (twin.nowUs % US_PER_SECOND))} of ${formatTime(endUs)}`;
      showProgress(twin.nowUs / endUs, progress);
      if (!process.stderr.isTTY && nowMs - loggedMs >= LOG_PROGRESS_MS) {
        loggedMs = nowMs;
        tell(progress);
      }
      if (await isInterrupted()) return 'interrupted';
    }
    return 'rest';
  } finally {
    clearProgress();
  }
}
