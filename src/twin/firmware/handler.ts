// What the handlers of commands have in common.
import { cutToRegister, nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import type { Instruction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Board } from '../board.js';

/** Gives a status. One that reads something leaves it in `board.result`. */
export type Handler = (board: Board, command: Instruction) => number;

export type Handlers = Readonly<Record<number, Handler>>;

/** The motor number is checked before the type. */
export function onMotor(handler: Handler): Handler {
  return (board, command) => (command.motor === 0 ? handler(board, command) : Status.badValue);
}

/** The same command with the accumulator as its value. */
export function fromAccumulator(handler: Handler): Handler {
  return (board, { opcode, type, motor }) =>
    handler(board, { opcode, type, motor, value: board.interpreter.state.accumulator });
}

export function giveResult(board: Board, value: number): number {
  board.result = value | 0;
  return Status.ok;
}

/** The module checks no range: it cuts the value to the register. */
export function fitRegister(board: Board, spec: ParameterSpec, value: number): number {
  const held = cutToRegister(spec, value);
  const acting = nearestValid(spec, held);
  if (acting !== value && spec.bits < 32) {
    const effects = [held !== value && `cuts it to ${held}`, acting !== held && `treats it as ${acting}`].filter(
      Boolean,
    );
    board.log.raise(
      'value-cut',
      `${spec.title} ${value} is outside ${spec.min} to ${spec.max}; the module ${effects.join(' and ')}`,
    );
  }
  return held;
}

/** Hosts read parameters to find out what a module has, and so a direct read draws no note. */
export function noteIfLater({ log, executingAddress }: Board, spec: ParameterSpec, access: 'R' | 'W' | 'E'): void {
  if (spec.origin !== 'later' || (access === 'R' && executingAddress < 0)) return;
  log.raise(
    'later-parameter',
    `parameter ${spec.number} (${spec.title}) is known only from later firmware; V4.42 may refuse it`,
  );
}
