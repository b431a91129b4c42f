// The reference search.
import { Axis, RampMode } from '../../profile/axis-parameters.js';
import { Opcode, SearchAction } from '../../protocol/instructions.js';
import { AbortError, OutcomeUnknownError } from '../errors.js';
import type { Session } from '../session.js';
import { type Cause, settingCause, stopCause } from './causes.js';
import { ShaftCheck } from './shaft-check.js';
import { awaitMotion, checkWaitOptions, type Motion, stopAfter, type WaitOptions, Watchdog } from './wait.js';

/** With no switch to find, the module itself would search for ever. */
export const HOME_TIMEOUT_MS = 180_000;

class Search implements Motion {
  readonly title = 'the reference search';
  private readonly watchdog: Watchdog;
  private previous: number | undefined;

  constructor(
    private readonly session: Session,
    private readonly shaft: ShaftCheck | undefined,
  ) {
    this.watchdog = new Watchdog(session);
  }

  async look(position: number, closely: boolean): Promise<Cause | 'arrived' | undefined> {
    const { session } = this;
    if (position !== this.previous) this.watchdog.feed();
    this.previous = position;
    let cause = closely ? await this.shaft?.whileMoving(position) : undefined;
    if (await this.watchdog.starved()) {
      cause ??=
        (await settingCause(session, Axis.referenceSearchSpeed)) ??
        (await settingCause(session, Axis.referenceSwitchSpeed)) ??
        (await stopCause(session));
      if (cause.reason === 'interrupted') cause = { reason: 'stuck', text: 'the motor does not move' };
    }
    // Asked last: the end of a search zeroes the counters, which makes the readings above meaningless.
    if (await session.searching()) return cause;
    if ((await session.axis(Axis.actualSpeed)) === 0) {
      return (await session.axis(Axis.actualPosition)) === 0 ? 'arrived' : stopCause(session);
    }
    // A search that succeeds ends on position 0, perhaps after a last move there.
    const onItsWay =
      (await session.axis(Axis.rampMode)) !== RampMode.velocity && (await session.axis(Axis.targetPosition)) === 0;
    return onItsWay ? undefined : { reason: 'interrupted', text: 'another command took over the motor' };
  }
}

export async function home(session: Session, options: WaitOptions): Promise<void> {
  const { timeoutMs = HOME_TIMEOUT_MS, checkEncoder = true, signal } = options;
  checkWaitOptions(options);
  const shaft = checkEncoder ? await ShaftCheck.begin(session, await session.axis(Axis.actualPosition)) : undefined;
  try {
    await session.execute(Opcode.RFS, SearchAction.START);
  } catch (error) {
    if (signal?.aborted) return stopAfter(session, new AbortError(signal));
    if (!(error instanceof OutcomeUnknownError)) throw error;
    // Unlike a move, a search that nobody watches may never end.
    if (error.cause || !(await session.searching().catch(() => false))) return stopAfter(session, error);
  }
  await awaitMotion(session, new Search(session, shaft), { ...options, timeoutMs });
}
