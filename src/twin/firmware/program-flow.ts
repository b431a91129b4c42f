// One program cell, where the fast path does not take it: calls, waits, the end, and commands that act on the module.
import { inMemory, PROGRAM_CELLS, STACK_DEPTH } from '../../profile/family.js';
import { formatInstruction, type Instruction, Opcode, WaitEvent } from '../../protocol/instructions.js';
import { Status, statusText } from '../../protocol/status.js';
import { CLEARED_FLAGS, CONDITION_FLAGS } from './flags.js';
import type { Handler } from './handler.js';
import type { Needs } from './parts.js';
import { checkEnd, checkReturnFromHandler, checkWait } from './program-traps.js';

/** Moves the program counter itself if it succeeds, and gives a status. */
type Flow = (cell: Instruction) => number;

const REFUSALS: Readonly<Record<number, string>> = {
  [Status.badType]: 'it has no such parameter, port or type, or does not allow this on it',
  [Status.badValue]: 'it has no such motor or bank, or the value is not allowed',
  [Status.eepromLocked]: 'its EEPROM is locked',
  [Status.notAvailable]: 'no user function is installed',
};

/** Assumed: an instruction that fails is skipped, and an empty cell stops the program. */
export function cellExecutor(
  parts: Needs<'profile' | 'clock' | 'log' | 'axes' | 'eeprom' | 'interpreter'>,
  perform: Handler,
): (address: number) => void {
  const { profile, clock, log, axes, eeprom, interpreter } = parts;
  const { state } = interpreter;

  function next(): number {
    state.pc++;
    return Status.ok;
  }

  function skip(code: 'stack-overflow' | 'stack-underflow' | 'stray-reti', message: string): number {
    log.raise(code, `${message}, so it is skipped`);
    return next();
  }

  function jump(address: number): number {
    if (inMemory(address)) state.pc = address;
    else {
      const message = `address ${address} is outside the ${PROGRAM_CELLS} cells of program memory, so the program stops`;
      log.raise('jump-outside', message);
      interpreter.stop();
    }
    return Status.ok;
  }

  function command(cell: Instruction): number {
    const outcome = perform(cell);
    if (typeof outcome !== 'number') interpreter.setAccumulator(outcome.value);
    else if (outcome !== Status.ok) return outcome;
    return next();
  }

  const flows = Object.assign<Flow[], Record<number, Flow>>([], {
    [Opcode.JA]: ({ value }) => jump(value),
    [Opcode.JC]: ({ type, value }) => {
      const condition = CONDITION_FLAGS[type];
      if (!condition) return Status.badType;
      return ((state.flags & condition.mask) !== 0) === Boolean(condition.inverted) ? next() : jump(value);
    },
    [Opcode.CSUB]: ({ value }) => {
      if (state.stack.length === STACK_DEPTH)
        return skip('stack-overflow', `CSUB finds all ${STACK_DEPTH} places of the stack in use`);
      if (inMemory(value)) state.stack.push(state.pc + 1);
      return jump(value);
    },
    [Opcode.RSUB]: () => {
      if (state.stack.length === 0) return skip('stack-underflow', 'RSUB has nothing to return to');
      state.pc = state.stack.pop() as number;
      return Status.ok;
    },
    [Opcode.RETI]: () => {
      if (!state.inHandler) return skip('stray-reti', 'RETI is reached outside an interrupt handler');
      checkReturnFromHandler(parts);
      interpreter.returnFromHandler();
      return Status.ok;
    },
    [Opcode.WAIT]: (cell) => {
      if (cell.type !== WaitEvent.TICKS && cell.motor >= axes.length) return Status.badValue;
      if (cell.type > WaitEvent.RFS) return Status.badType;
      log.noteInstruction(cell);
      interpreter.wait(cell);
      checkWait(parts, cell);
      return Status.ok;
    },
    [Opcode.STOP]: (cell) => {
      log.noteInstruction(cell);
      checkEnd(parts);
      interpreter.end();
      return Status.ok;
    },
    [Opcode.CLE]: ({ type }) => {
      if (CLEARED_FLAGS[type] === undefined) return Status.badType;
      interpreter.clearFlags(CLEARED_FLAGS[type]);
      return next();
    },
  });

  return (address) => {
    const cell = eeprom.cell(address);
    if (cell.opcode === 0) {
      log.raise('empty-cell', 'the program ran into an empty cell, and stopped');
      checkEnd(parts);
      interpreter.stop();
      return;
    }
    clock.instructions++;
    const status = (flows[cell.opcode] ?? command)(cell);
    if (status === Status.ok) return;
    next();
    const skipped = `${formatInstruction(cell)}, and skips it`;
    const cause = `${REFUSALS[status] ?? statusText(status)} (status ${status})`;
    if (status !== Status.unknownInstruction)
      log.raise('instruction-failed', `the ${profile.name} refuses ${skipped}: ${cause}`);
    else log.raise('unknown-instruction', `the ${profile.name} cannot execute ${skipped}`);
  };
}
