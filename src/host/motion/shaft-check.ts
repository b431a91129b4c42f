// The step counter runs on when the shaft is blocked or the supply is off. The encoder shows that.
import { Axis } from '../../profile/axis-parameters.js';
import { matchingPrescaler, microstepsPerTurn, PRESCALER_FLAGS, PRESCALER_ONE } from '../../profile/units.js';
import { Opcode } from '../../protocol/instructions.js';
import type { Session } from '../session.js';
import { type Cause, powerCause, supplyCause } from './causes.js';

/** 12.5 full steps: far more than a loaded shaft lags, and 16 steps of the built-in encoder. */
const SLIP_TURNS = 1 / 16;
/** Two steps of the built-in encoder, which a stalled shaft may rattle through. */
const RATTLE_COUNTS = 8;
const RATTLE_TURNS = 1 / 128;

interface Reading {
  position: number;
  encoder: number;
}

const distance = (from: number, to: number): number => Math.abs((to - from) | 0);

export class ShaftCheck {
  /** Where the shaft was last seen turning. */
  private turning: Reading;

  private constructor(
    private readonly session: Session,
    private readonly start: Reading & { atRest: boolean },
    private readonly resolution: number,
    private readonly prescaler: number,
  ) {
    this.turning = start;
  }

  /** Undefined where the encoder cannot tell: there is none, it does not count, or it clears itself every turn. */
  static async begin(session: Session, position: number): Promise<ShaftCheck | undefined> {
    const prescaler = await session.tryRead(Opcode.GAP, Axis.encoderPrescaler);
    if (!prescaler || prescaler & PRESCALER_FLAGS) return undefined;
    const encoder = await session.axis(Axis.encoderPosition);
    const resolution = await session.axis(Axis.microstepResolution);
    const atRest = (await session.axis(Axis.actualPosition)) === position;
    return new ShaftCheck(session, { position, encoder, atRest }, resolution, prescaler);
  }

  async whileMoving(position: number): Promise<Cause | undefined> {
    const encoder = await this.session.axis(Axis.encoderPosition);
    if (distance(this.turning.encoder, encoder) > (RATTLE_COUNTS * this.prescaler) / PRESCALER_ONE) {
      this.turning = { position, encoder };
    }
    if (this.turnsBetween(this.turning.position, position) <= SLIP_TURNS) return undefined;
    return this.blame('the motor stalled: the step counter runs and the encoder stands still');
  }

  async onArrival(position: number): Promise<Cause | undefined> {
    const blocked = await this.whileMoving(position);
    if (blocked) return blocked;
    const { start } = this;
    const encoder = await this.session.axis(Axis.encoderPosition);
    const commandedTurns = this.turnsBetween(start.position, position);
    if (encoder === start.encoder && commandedTurns > RATTLE_TURNS) return supplyCause(this.session);
    // Only a prescaler that makes the encoder count microsteps lets the two be compared in full.
    if (!start.atRest || this.prescaler !== matchingPrescaler(this.resolution)) return undefined;
    if (commandedTurns - this.turnsBetween(start.encoder, encoder) <= SLIP_TURNS) return undefined;
    const lost = distance(start.position, position) - distance(start.encoder, encoder);
    return this.blame(`the motor stalled on the way: the encoder is ${lost} microsteps short`);
  }

  private turnsBetween(from: number, to: number): number {
    return distance(from, to) / microstepsPerTurn(this.resolution);
  }

  private async blame(text: string): Promise<Cause> {
    return (await powerCause(this.session)) ?? { reason: 'stall', text };
  }
}
