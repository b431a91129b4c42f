// What charts, plots and traces have in common: they look at a twin while it runs.
import type { Signal, Watch } from '../twin/api.js';
import { instructionUsOf } from '../twin/rig.js';
import type { Twin } from '../twin/twin.js';

export interface Recorder {
  readonly signals: readonly Signal[];
  /**
   * The twin visits where a signal jumps or turns round. To follow a curve too, end the advance at this time.
   * The next visit may come later if no signal has changed since the last.
   */
  readonly nextSampleUs: number;
  readonly samplesCommands?: boolean;
  visit(): void;
}

/** The longest busy advance, 100 s at the default pace, after which the caller can look at the keyboard again. */
const INSTRUCTIONS_A_SLICE = 1e6;

/** How far the next advance on the way to `endUs` may go. */
export function sliceUs(twin: Twin, recorders: readonly Recorder[], endUs: number): number {
  const { nowUs, nextEventUs } = twin;
  const busyUs = INSTRUCTIONS_A_SLICE * instructionUsOf(twin.rig);
  // Slices in which nothing happens are joined, and a machine that stands still needs no samples.
  let us = Math.min(endUs - nowUs, busyUs * Math.max(1, Math.ceil((nextEventUs - nowUs) / busyUs)));
  const stillUntilUs = nextEventUs > nowUs + 1 && twin.isStill ? nextEventUs - 1 : nowUs;
  for (const recorder of recorders) us = Math.min(us, Math.max(recorder.nextSampleUs, stillUntilUs) - nowUs);
  return us;
}

export function watchOf(recorders: readonly Recorder[]): Watch {
  const [only] = recorders;
  if (only && recorders.length === 1) return only;
  return {
    signals: [...new Set(recorders.flatMap((recorder) => recorder.signals))],
    samplesCommands: recorders.some((recorder) => recorder.samplesCommands),
    visit(): void {
      for (const recorder of recorders) recorder.visit();
    },
  };
}
