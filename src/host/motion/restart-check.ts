// A module that restarts stands still at position 0, just as after a search or a move to 0. Its timer tells them apart.
import { AxisParam } from '../../profile/axis-parameters.js';
import { Setting } from '../../profile/global-parameters.js';
import { Opcode } from '../../protocol/instructions.js';
import type { Session } from '../session.js';
import type { Cause } from './causes.js';

export class RestartCheck {
  private lastTicks = 0;

  private constructor(private readonly session: Session) {}

  static async begin(session: Session): Promise<RestartCheck> {
    const check = new RestartCheck(session);
    await check.poll();
    return check;
  }

  /** Sees a restart since the last look. */
  async poll(): Promise<Cause | undefined> {
    const before = this.lastTicks;
    this.lastTicks = ((await this.session.tryRead(Opcode.GGP, Setting.tickTimer)) ?? 0) >>> 0;
    // A program may set the timer back too, but that leaves the position alone.
    if (this.lastTicks >= before || (await this.session.axis(AxisParam.actualPosition)) !== 0) return undefined;
    return { reason: 'interrupted', text: 'the module restarted, and has lost its position' };
  }
}
