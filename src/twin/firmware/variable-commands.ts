// The extended instructions that calculate with user variables, or take the number of one from X.
import { calculate, divides } from '../../profile/arithmetic.js';
import { USER_VARIABLES } from '../../profile/family.js';
import { type Instruction, Opcode, Operation } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import { fromAccumulator, type Handler, type Handlers, result } from './handler.js';
import type { Needs } from './parts.js';

/** One side of a calculation. */
interface Operand {
  get(command: Instruction): number;
  set(command: Instruction, value: number): void;
}

const isVariable = (number: number): boolean => number >= 0 && number < USER_VARIABLES;

export function variableCommands({ log, ram, interpreter }: Needs<'log' | 'ram' | 'interpreter'>): Handlers {
  const { state } = interpreter;
  const { variables } = ram;
  const variableIn = (field: 'motor' | 'value'): Operand => ({
    get: (command) => variables[command[field]] as number,
    set(command, value) {
      variables[command[field]] = value;
    },
  });
  const register = (name: 'accumulator' | 'x'): Operand => ({
    get: () => state[name],
    set(_command, value) {
      state[name] = value;
    },
  });
  const [variable, accumulator, x] = [variableIn('motor'), register('accumulator'), register('x')];

  /** The result goes to the first operand. Without a second one, that is the command's value. */
  function calculating(first: Operand, second?: Operand): Handler {
    return (command) => {
      const { type: operation } = command;
      const [a, b] = [first.get(command), second ? second.get(command) : command.value];
      if (operation > Operation.COMP || (operation === Operation.SWAP && !second)) return Status.badType;
      if (operation === Operation.COMP) interpreter.compare(a, b);
      else if (divides(operation) && b === 0) log.raise('division-by-zero', 'division by 0 changes nothing');
      else {
        const value = operation === Operation.NOT && second ? ~b : calculate(operation, a, b);
        if (operation === Operation.SWAP) second?.set(command, a);
        first.set(command, value);
        interpreter.setZeroFlag(value);
      }
      return Status.ok;
    };
  }

  const withTwoVariables = calculating(variable, variableIn('value'));
  // Assumed: an X that is no variable's number makes these three do nothing.
  const setIndexed: Handler = ({ value }) => {
    if (isVariable(state.x)) variables[state.x] = value;
    return Status.ok;
  };
  return {
    [Opcode.CALCVV]: (command) => (isVariable(command.value) ? withTwoVariables(command) : Status.badValue),
    [Opcode.CALCVA]: calculating(variable, accumulator),
    [Opcode.CALCAV]: calculating(accumulator, variable),
    [Opcode.CALCVX]: calculating(variable, x),
    [Opcode.CALCXV]: calculating(x, variable),
    [Opcode.CALCV]: calculating(variable),
    [Opcode.SIV]: setIndexed,
    [Opcode.AIV]: fromAccumulator(interpreter, setIndexed),
    [Opcode.GIV]: () => (isVariable(state.x) ? result(variables[state.x] as number) : Status.ok),
  };
}
