// ROR, ROL, MST, MVP and RFS.
import { axisParameter, MAX_INTERNAL } from '../../profile/axis-parameters.js';
import { COORDINATES } from '../../profile/module.js';
import { cutToRegister } from '../../profile/parameter.js';
import { MoveType, Opcode, SearchAction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Board } from '../board.js';
import { giveResult, type Handlers, onMotor } from './handler.js';

const TARGET_SPEED = axisParameter('targetSpeed');

/** Follows every command that sets a new course. */
function commanded({ motion, motionTraps, executingAddress }: Board): number {
  motion.state.commandAddress = executingAddress;
  motionTraps.afterCommand();
  motion.update();
  return Status.ok;
}

function clearErrorFlags({ registers }: Board): void {
  registers.written.extendedErrorFlags = 0;
}

function rotate(board: Board, mnemonic: string, sign: number, value: number): number {
  const speed = cutToRegister(TARGET_SPEED, sign * value);
  if (Math.abs(value) > MAX_INTERNAL) {
    const effect = speed === 0 ? 'stops' : `turns ${speed > 0 ? 'right' : 'left'}`;
    const message = `${mnemonic} speed ${value} is ${value > 0 ? 'above ' : 'below -'}${MAX_INTERNAL}; the module wraps it to ${speed} and ${effect}`;
    board.log.raise('value-cut', message, board.executingAddress, 'lower the pulse divisor (SAP 154) to go faster');
  }
  board.motionTraps.beforeRotation(speed);
  clearErrorFlags(board);
  board.motion.rotate(speed);
  return commanded(board);
}

function move(board: Board, target: number, isRelative = false): number {
  const { motion } = board;
  board.motionTraps.beforeMove(target, isRelative);
  clearErrorFlags(board);
  motion.moveTo(target);
  motion.state.travel = 'mvp';
  return commanded(board);
}

export const MOTION_COMMANDS: Handlers = {
  [Opcode.ROR]: onMotor((board, { value }) => rotate(board, 'ROR', 1, value)),
  [Opcode.ROL]: onMotor((board, { value }) => rotate(board, 'ROL', -1, value)),
  [Opcode.MST]: onMotor((board) => rotate(board, 'MST', 1, 0)),
  [Opcode.MVP]: onMotor((board, { type, value }) => {
    if (type === MoveType.ABS) return move(board, value);
    if (type === MoveType.REL) return move(board, (board.motion.position + value) | 0, true);
    if (type !== MoveType.COORD) return Status.badType;
    return value >= 0 && value < COORDINATES ? move(board, board.ram.coordinates[value] ?? 0) : Status.badValue;
  }),
  [Opcode.RFS]: onMotor((board, { type }) => {
    const { search, switches } = board.motion;
    if (type === SearchAction.STATUS) return giveResult(board, search.state.phase);
    if (type === SearchAction.START) {
      board.motionTraps.beforeSearch();
      clearErrorFlags(board);
      search.start(switches.state.rightInput === 1);
    } else if (type !== SearchAction.STOP) return Status.badType;
    else if (search.active) search.abort();
    else return Status.ok;
    return commanded(board);
  }),
};
