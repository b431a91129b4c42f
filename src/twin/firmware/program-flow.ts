// One program cell, where the quick loop does not take it: calls, waits, the end, and commands that act on the module.
import { MODULE_NAME, PROGRAM_CELLS, STACK_DEPTH } from '../../profile/module.js';
import { formatInstruction, type Instruction, Opcode, WaitEvent } from '../../protocol/instructions.js';
import { Status, statusText } from '../../protocol/status.js';
import type { Board } from '../board.js';
import { perform } from './commands.js';
import { CLEARED_FLAGS, CONDITION_FLAGS } from './flags.js';
import { checkEnd, checkReturnFromHandler, checkWait } from './program-traps.js';
import { inMemory } from './quick-loop.js';

/** Moves the program counter itself if it succeeds, and gives a status. */
type Flow = (board: Board, cell: Instruction) => number;

function next({ interpreter }: Board): number {
  interpreter.state.pc++;
  return Status.ok;
}

function skip(board: Board, code: 'stack-overflow' | 'stack-underflow' | 'stray-reti', message: string): number {
  board.log.raise(code, `${message}, so it is skipped`);
  return next(board);
}

function jump(board: Board, address: number): number {
  if (inMemory(address)) board.interpreter.state.pc = address;
  else {
    board.log.raise(
      'jump-outside',
      `address ${address} is outside the ${PROGRAM_CELLS} cells of program memory, so the program stops`,
    );
    board.interpreter.stop();
  }
  return Status.ok;
}

const FLOWS: readonly (Flow | undefined)[] = Object.assign<(Flow | undefined)[], Record<number, Flow>>(
  Array(256).fill(undefined),
  {
    [Opcode.JA]: (board, { value }) => jump(board, value),
    [Opcode.JC]: (board, { type, value }) => {
      const condition = CONDITION_FLAGS[type];
      if (!condition) return Status.badType;
      const anySet = (board.interpreter.state.flags & condition.mask) !== 0;
      return anySet === Boolean(condition.inverted) ? next(board) : jump(board, value);
    },
    [Opcode.CSUB]: (board, { value }) => {
      const { stack, pc } = board.interpreter.state;
      if (stack.length === STACK_DEPTH)
        return skip(board, 'stack-overflow', `CSUB finds all ${STACK_DEPTH} places of the stack in use`);
      if (inMemory(value)) stack.push(pc + 1);
      return jump(board, value);
    },
    [Opcode.RSUB]: (board) => {
      const address = board.interpreter.state.stack.pop();
      if (address === undefined) return skip(board, 'stack-underflow', 'RSUB has nothing to return to');
      board.interpreter.state.pc = address;
      return Status.ok;
    },
    [Opcode.RETI]: (board) => {
      if (!board.interpreter.state.inHandler)
        return skip(board, 'stray-reti', 'RETI is reached outside an interrupt handler');
      checkReturnFromHandler(board);
      board.interpreter.returnFromHandler();
      return Status.ok;
    },
    [Opcode.WAIT]: (board, cell) => {
      if (cell.type !== WaitEvent.TICKS && cell.motor !== 0) return Status.badValue;
      if (cell.type > WaitEvent.RFS) return Status.badType;
      board.tellOf(cell);
      board.interpreter.wait(cell.type, cell.value);
      checkWait(board, cell);
      return Status.ok;
    },
    [Opcode.STOP]: (board, cell) => {
      board.tellOf(cell);
      checkEnd(board);
      board.interpreter.end();
      return Status.ok;
    },
    [Opcode.CLE]: (board, { type }) => {
      const flags = CLEARED_FLAGS[type];
      if (flags === undefined) return Status.badType;
      board.interpreter.state.flags &= ~flags;
      // The shutdown flag comes straight back while its input is active.
      board.motion.update();
      return next(board);
    },
  },
);

function command(board: Board, cell: Instruction): number {
  const status = perform(board, cell);
  if (status !== Status.ok) return status;
  if (board.result !== undefined) board.interpreter.setAccumulator(board.result);
  return next(board);
}

/** Assumed: an instruction that fails is skipped, and an empty cell stops the program. */
export function executeCell(board: Board, address: number): void {
  const cell = board.eeprom.cell(address);
  if (cell.opcode === 0) {
    board.log.raise('empty-cell', 'the program ran into an empty cell, and stopped');
    checkEnd(board);
    board.interpreter.stop();
    return;
  }
  board.clock.instructions++;
  const status = (FLOWS[cell.opcode] ?? command)(board, cell);
  if (status === Status.ok) return;
  next(board);
  if (status === Status.unknownInstruction) {
    board.log.raise(
      'unknown-instruction',
      `the ${MODULE_NAME} cannot execute ${formatInstruction(cell)}, and skips it`,
    );
  } else {
    const cause = REFUSALS[status] ?? statusText(status);
    board.log.raise(
      'instruction-failed',
      `the ${MODULE_NAME} refuses ${formatInstruction(cell)}, and skips it: ${cause} (status ${status})`,
    );
  }
}

const REFUSALS: Readonly<Record<number, string>> = {
  [Status.badType]: 'it has no such parameter, port or type, or does not allow this on it',
  [Status.badValue]: 'it has no such motor or bank, or the value is not allowed',
  [Status.eepromLocked]: 'its EEPROM is locked',
  [Status.notAvailable]: 'no user function is installed',
};
