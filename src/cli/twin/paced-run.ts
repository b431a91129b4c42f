// A run that may be long: it shows its progress, and can be interrupted.
import { type Recorder, sliceUs, watchOf } from '../../recording/recorder.js';
import { formatTime, US_PER_SECOND } from '../../text/time.js';
import type { Twin } from '../../twin/twin.js';
import { clearProgress, showProgress, tell } from '../output.js';

const PROGRESS_MS = 200;
/** A log gets a line of progress this often, where a terminal gets a bar. */
const LOG_PROGRESS_MS = 5000;

interface Pace {
  /** What the progress is called, such as "running". */
  activity: string;
  isInterrupted(): Promise<boolean>;
}

/** Until the program has stopped and the motor rests, or `endUs` has come. */
export async function runWithProgress(
  twin: Twin,
  endUs: number,
  recorders: readonly Recorder[],
  { activity, isInterrupted }: Pace,
): Promise<'rest' | 'time' | 'interrupted'> {
  const watch = watchOf(recorders);
  let shownMs = Date.now();
  let loggedMs = shownMs;
  try {
    while (!twin.runToRest(sliceUs(twin, recorders, endUs), watch)) {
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
