// ROR, ROL, MST, MVP and RFS.
import { axisParameter, MAX_INTERNAL } from '../../profile/axis-parameters.js';
import { COORDINATES, LONG_MOVE_STEPS } from '../../profile/module.js';
import { cutToRegister } from '../../profile/parameter.js';
import { accelerationWindow } from '../../profile/units.js';
import { MoveType, Opcode, SearchAction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Board } from '../board.js';
import { giveResult, type Handlers, onMotor } from './handler.js';

const TARGET_SPEED = axisParameter('targetSpeed');

/** Follows every command that sets a new course. */
function commanded(board: Board): number {
  const { motion, log } = board;
  motion.state.commandAddress = board.executingAddress;
  if (board.registers.acting.maxAcceleration === 0) {
    const { nowUs } = board.clock;
    const speed = motion.ramp.speedAt(nowUs);
    if (speed !== motion.ramp.targetSpeedAt(nowUs)) {
      log.raise(
        'zero-acceleration',
        `the acceleration is 0, so the motor ${speed === 0 ? 'never starts' : 'cannot change its speed or stop'}`,
      );
    }
  }
  motion.update();
  return Status.ok;
}

function warnIfSearching({ motion, log }: Board): void {
  if (!motion.search.active) return;
  log.raise(
    'motion-during-search',
    'a reference search is under way: it may take the motor back, and limit switches stop nothing until it ends',
  );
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
  warnIfSearching(board);
  clearErrorFlags(board);
  board.motion.rotate(speed);
  return commanded(board);
}

function move(board: Board, target: number): number {
  const { motion, log } = board;
  const { acting } = board.registers;
  const distance = Math.abs((target - motion.position) | 0);
  if (distance >= LONG_MOVE_STEPS)
    log.raise(
      'long-move',
      `a move of ${distance} steps is beyond the 24 bits of the ramp generator; a real module may go the wrong way`,
    );
  const { min, max } = accelerationWindow(acting);
  if (acting.maxAcceleration > max || (acting.maxAcceleration < min && acting.maxAcceleration > 0)) {
    log.raise(
      'acceleration-window',
      `acceleration ${acting.maxAcceleration} is outside ${min} to ${Math.min(max, MAX_INTERNAL)}, the window for these divisors; a real motor may oscillate at the target`,
    );
  }
  warnIfSearching(board);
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
    if (type === MoveType.REL) return move(board, (board.motion.position + value) | 0);
    if (type !== MoveType.COORD) return Status.badType;
    return value >= 0 && value < COORDINATES ? move(board, board.ram.coordinates[value] ?? 0) : Status.badValue;
  }),
  [Opcode.RFS]: onMotor((board, { type }) => {
    const { search, switches } = board.motion;
    if (type === SearchAction.STATUS) return giveResult(board, search.state.phase);
    if (type === SearchAction.START) {
      clearErrorFlags(board);
      search.start(switches.state.rightInput === 1);
    } else if (type !== SearchAction.STOP) return Status.badType;
    else if (search.active) search.abort();
    else return Status.ok;
    return commanded(board);
  }),
};
