// Velocity mode.
import { Opcode } from '../../protocol/instructions.js';
import { OutcomeUnknownError } from '../errors.js';
import type { Session } from '../session.js';
import { refuseDuringSearch } from './preconditions.js';
import { stopAfter } from './wait.js';

/** A rotation never ends by itself, so a caller who is told that it failed must not be left with a turning motor. */
export async function rotate(session: Session, speed: number): Promise<void> {
  if (speed !== 0) await refuseDuringSearch(session);
  try {
    await session.onAxis(speed < 0 ? Opcode.ROL : Opcode.ROR, 0, Math.abs(speed));
  } catch (error) {
    if (error instanceof OutcomeUnknownError) await stopAfter(session, error);
    throw error;
  }
}
