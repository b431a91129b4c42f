// Counts the restarts of a real module by its tick timer, which begins at 0 at power-up.
import type { Session } from '../../../host/session.js';
import { AxisParam } from '../../../profile/axis-parameters.js';
import { Setting } from '../../../profile/global-parameters.js';
import { Opcode } from '../../../protocol/instructions.js';

const PERIOD_MS = 250;

export class RestartCounter {
  count = 0;
  private last: { ticks: number; atMs: number; programRuns: boolean } | undefined;

  /** `afterGap`: the module could not be reached for a while. Gives whether it has restarted since the last look. */
  async look(session: Session, afterGap: boolean): Promise<boolean> {
    const { last } = this;
    if (last && !afterGap && performance.now() - last.atMs < PERIOD_MS) return false;
    const ticks = await session.tryRead(Opcode.GGP, Setting.tickTimer);
    if (ticks === undefined) return false;
    const now = { ticks: ticks >>> 0, atMs: performance.now(), programRuns: await session.programRuns() };
    this.last = now;
    if (!last) return false;
    const wentBack = now.ticks < last.ticks;
    // A program may set the timer back too, but it neither silences the module nor, as a rule, zeroes its position.
    const restarted = afterGap
      ? wentBack || now.ticks < now.atMs - last.atMs - PERIOD_MS
      : wentBack && !(last.programRuns && now.programRuns) && (await session.axis(AxisParam.actualPosition)) === 0;
    if (restarted) this.count++;
    return restarted;
  }
}
