// Compares the step counter with the angle of the shaft. The built-in encoder gives that angle whatever its prescaler
// is, but only within one turn. So it is read at every poll: a shaft that stands cannot keep up with all of them.
import { AxisParam } from '../../profile/axis-parameters.js';
import type { Session } from '../session.js';

/** A reading that took longer than this, as one with a lost reply does, may span a change of direction. */
const MAX_READING_MS = 200;

/** Without a built-in encoder there are no readings. */
const anglesPerTurn = ({ profile }: Session): number => profile.builtInEncoder?.steps ?? 1;

/** An angle in turns, read while the step counter went from `before` to `after`. */
interface Reading {
  angle: number;
  before: number;
  after: number;
}

async function read(session: Session, known?: number): Promise<Reading | undefined> {
  const startMs = session.nowMs;
  const before = known ?? (await session.axis(AxisParam.actualPosition));
  const steps = await session.tryAxis(AxisParam.absoluteEncoder);
  const after = await session.axis(AxisParam.actualPosition);
  const isExact = before === after || session.nowMs - startMs <= MAX_READING_MS;
  return steps !== undefined && isExact ? { angle: steps / anglesPerTurn(session), before, after } : undefined;
}

export class AngleCheck {
  /** The ways in which the angle may still count: with the step counter, or against it. The manual does not say. */
  private signs = [1, -1];
  /** From the start to the last reading, less any whole turns. */
  private turned = 0;
  hasTurned = false;

  private constructor(
    private readonly session: Session,
    private readonly start: Reading,
    private readonly stepsPerTurn: number,
    private readonly slipTurns: number,
  ) {}

  static async begin(session: Session, stepsPerTurn: number, slipTurns: number): Promise<AngleCheck | undefined> {
    const start = (await read(session)) ?? (await read(session));
    return start && new AngleCheck(session, start, stepsPerTurn, slipTurns);
  }

  get startPosition(): number {
    return this.start.after;
  }

  /**
   * `behind`: the shaft has turned, but not as far as the counter says. `still`: it has not turned at all, which is
   * also how a board looks that is not mounted on its motor.
   */
  async poll(position: number): Promise<'follows' | 'behind' | 'still'> {
    const first = this.fittingSigns(await read(this.session, position));
    // Lost steps stay lost, but a reading during which the motor turned round is wrong only once.
    const second = first.length < this.signs.length ? this.fittingSigns(await read(this.session)) : [];
    const fitting = [...new Set([...first, ...second])];
    if (fitting.length === 0) return this.hasTurned ? 'behind' : 'still';
    this.signs = fitting;
    return 'follows';
  }

  /** Whether the last reading fits a shaft that has turned this far since the start, in either direction. */
  agreesWith(turns: number): boolean {
    // The difference of two readings is exact to two steps.
    return Math.min(this.offBy(turns), this.offBy(-turns)) <= 2 / anglesPerTurn(this.session);
  }

  private offBy(turns: number): number {
    return Math.abs(this.turned - turns - Math.round(this.turned - turns));
  }

  private fittingSigns(now: Reading | undefined): number[] {
    if (!now) return this.signs;
    const { start, stepsPerTurn } = this;
    this.turned = now.angle - start.angle;
    this.hasTurned ||= !this.agreesWith(0);
    const halfSpan = ({ before, after }: Reading): number => ((after - before) | 0) / stepsPerTurn / 2;
    const commanded = ((now.before - start.before) | 0) / stepsPerTurn + halfSpan(now) - halfSpan(start);
    const allowed = this.slipTurns + Math.abs(halfSpan(now)) + Math.abs(halfSpan(start));
    return this.signs.filter((sign) => this.offBy(sign * commanded) <= allowed);
  }
}
