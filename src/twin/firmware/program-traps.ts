// Waits and ends of a program that do not do what their author expects. These checks only raise diagnostics.
import { FROM_ACCUMULATOR } from '../../profile/module.js';
import { type Instruction, WaitEvent } from '../../protocol/instructions.js';
import { NEVER } from '../api.js';
import type { Board } from '../board.js';
import { whyNoSwitchCloses } from '../machine/missing-switch.js';

/** Call it once the WAIT has begun. */
export function checkWait(
  { interpreter, motion, motionTraps, log, model, world }: Board,
  { type, value }: Instruction,
): void {
  if (value < FROM_ACCUMULATOR) log.raise('value-cut', `WAIT takes ${value} ticks as 0`);
  if (!interpreter.isWaiting || (type === WaitEvent.TICKS && value === 0)) return;
  const { state } = interpreter;
  motionTraps.afterWait();
  if (state.inHandler) state.handlerWaitedAt = state.pc;
  if (type === WaitEvent.POS && motion.ramp.inVelocityMode && !motion.search.active) {
    log.raise(
      'wait-in-velocity-mode',
      'this waits for the target position in velocity mode, where the motor does not go there',
    );
  } else if ((type === WaitEvent.REFSW || type === WaitEvent.LIMSW) && state.deadlineUs === NEVER) {
    const lack = whyNoSwitchCloses(model, world, type === WaitEvent.LIMSW);
    if (lack) log.raise('endless-wait', `this WAIT has no timeout, and ${lack}`);
  }
}

/** Only at its RETI is it known that a handler which waited was not on its way to a STOP. */
export function checkReturnFromHandler({ interpreter: { state }, log }: Board): void {
  if (state.handlerWaitedAt < 0) return;
  log.raise('handler-waits', 'an interrupt handler waits here, and holds up everything else', state.handlerWaitedAt);
}

/** A rotation that a host began is the host's to stop. */
export function checkEnd({ motion, registers, log }: Board): void {
  const { ramp, search, state } = motion;
  const speed = registers.acting.targetSpeed;
  if (!ramp.inVelocityMode || speed === 0 || search.active || ramp.isBlocked(speed) || state.commandAddress < 0) return;
  log.raise('motor-left-turning', 'the program ends here, and the motor keeps turning');
}
