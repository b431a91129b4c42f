// The commands that work alike in direct mode and in a program.
import { calculate, divides } from '../../profile/arithmetic.js';
import { Bank } from '../../profile/global-parameters.js';
import { interruptSpec, MASTER_INTERRUPT } from '../../profile/interrupts.js';
import { FROM_ACCUMULATOR } from '../../profile/module.js';
import { Port, PortBank, portSpec } from '../../profile/ports.js';
import { type Instruction, Opcode, Operation } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Board } from '../board.js';
import { AXIS_COMMANDS } from './axis-commands.js';
import { COORDINATE_COMMANDS } from './coordinate-commands.js';
import { GLOBAL_COMMANDS } from './global-commands.js';
import { giveResult, type Handler, type Handlers } from './handler.js';
import { MOTION_COMMANDS } from './motion-commands.js';
import { inMemory } from './quick-loop.js';
import { portReader } from './reads.js';

export const USER_FUNCTIONS = 8;
const BOTH_OUTPUTS = 0b11;

function calculateWith({ interpreter, log }: Board, operation: number, operand: number): number {
  if (operand === 0 && divides(operation))
    log.raise('division-by-zero', 'division by 0 leaves the accumulator as it was');
  else interpreter.setAccumulator(calculate(operation, interpreter.state.accumulator, operand));
  return Status.ok;
}

function switchInterrupt(on: boolean): Handler {
  return ({ interrupts }, { type }) => {
    if (type === MASTER_INTERRUPT) interrupts.state.master = on;
    else if (interruptSpec(type)) interrupts.enable(type, on);
    else return Status.badType;
    return Status.ok;
  };
}

const userFunction: Handler = (board, command) => {
  const hook = board.userFunctions[command.opcode - Opcode.UF0];
  if (!hook) return Status.notAvailable;
  const result = hook(command);
  // The hook may have sent commands of its own, which leave their results here.
  board.result = undefined;
  return typeof result === 'number' ? giveResult(board, result) : Status.ok;
};

const HANDLERS: Handlers = {
  ...MOTION_COMMANDS,
  ...AXIS_COMMANDS,
  ...GLOBAL_COMMANDS,
  ...COORDINATE_COMMANDS,
  ...Object.fromEntries(Array.from({ length: USER_FUNCTIONS }, (_, n) => [Opcode.UF0 + n, userFunction])),

  [Opcode.SIO]: ({ ram, interpreter }, { type: port, motor: bank, value }) => {
    if (bank !== PortBank.outputs) return Status.badValue;
    if (!portSpec(port, bank)) return Status.badType;
    const level = value === FROM_ACCUMULATOR ? interpreter.state.accumulator : value;
    if (port === Port.all) ram.outputs = level & BOTH_OUTPUTS;
    else ram.outputs = level === 0 ? ram.outputs & ~(1 << port) : ram.outputs | (1 << port);
    return Status.ok;
  },
  [Opcode.GIO]: (board, { type: port, motor: bank }) => {
    if (bank > PortBank.outputs) return Status.badValue;
    return portSpec(port, bank) ? giveResult(board, portReader(port, bank)(board, board.clock.nowUs)) : Status.badType;
  },

  [Opcode.CALC]: (board, { type, value }) =>
    type > Operation.LOAD ? Status.badType : calculateWith(board, type, value),
  [Opcode.CALCX]: (board, { type }) => {
    const { state } = board.interpreter;
    const { accumulator, x } = state;
    if (type < Operation.NOT) return calculateWith(board, type, x);
    if (type > Operation.SWAP) return Status.badType;
    state.x = type === Operation.NOT ? ~x : accumulator;
    if (type === Operation.SWAP) board.interpreter.setAccumulator(x);
    return Status.ok;
  },

  [Opcode.EI]: switchInterrupt(true),
  [Opcode.DI]: switchInterrupt(false),
  [Opcode.VECT]: ({ interrupts }, { type, value }) => {
    if (!interruptSpec(type)) return Status.badType;
    if (!inMemory(value)) return Status.badValue;
    interrupts.setVector(type, value);
    return Status.ok;
  },
};

const INWARD: ReadonlySet<number> = new Set([
  Opcode.GAP,
  Opcode.GGP,
  Opcode.GIO,
  Opcode.GCO,
  Opcode.CALC,
  Opcode.CALCX,
]);

function actsOutside({ opcode, motor }: Instruction): boolean {
  return !INWARD.has(opcode) && !((opcode === Opcode.SGP || opcode === Opcode.AGP) && motor === Bank.variables);
}

/** Gives the status, and leaves what was read, if anything, in `board.result`. */
export function perform(board: Board, command: Instruction): number {
  board.result = undefined;
  if (board.onActivity && actsOutside(command)) board.tellOf(command);
  return HANDLERS[command.opcode]?.(board, command) ?? Status.unknownInstruction;
}
