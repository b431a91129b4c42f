// Renaming the place where the motor stands, without moving it.
import { AxisParam } from '../../profile/axis-parameters.js';
import { Opcode } from '../../protocol/instructions.js';
import { HostError } from '../errors.js';
import type { Session } from '../session.js';
import { isTurning } from './full-stop.js';

async function requireRest(session: Session): Promise<void> {
  if (await isTurning(session)) {
    throw new HostError(`the position of ${session.where} cannot be set while its motor turns; stop it first`);
  }
}

/**
 * In position mode the motor would drive back to its old target, so MST selects velocity mode first; the next move
 * selects position mode again. Counter and encoder differ between their writes, so the deviation check pauses.
 */
export function setPosition(caller: Session, position: number): Promise<void> {
  return caller.exclusively(async (exclusive) => {
    await requireRest(exclusive);
    // Half of this would be worse than all of it, so no signal ends it. At rest, each write can be repeated.
    const session = exclusive.with({ repeatable: true });
    await session.execute(Opcode.MST);
    await requireRest(session);
    const deviation = await session.tryRead(Opcode.GAP, AxisParam.maxEncoderDeviation);
    try {
      if (deviation) await session.setAxis(AxisParam.maxEncoderDeviation, 0);
      await session.setAxis(AxisParam.targetPosition, position);
      await session.setAxis(AxisParam.actualPosition, position);
      if (deviation !== undefined) await session.setAxis(AxisParam.encoderPosition, position);
    } finally {
      if (deviation) await session.setAxis(AxisParam.maxEncoderDeviation, deviation);
    }
  });
}
