// The program's own names for user variables. TMCL has only constants: one that picks from bank 2 names a variable.
import { Bank, VARIABLES } from '../../profile/global-parameters.js';
import { type Instruction, instructionSpec } from '../../protocol/instructions.js';
import type { Assembly } from '../assembly.js';
import { operandOf } from '../encode.js';
import { bareName } from '../syntax/expression.js';
import { nameKey } from '../syntax/tokens.js';

/** The fields of an instruction that hold the number of a user variable. */
export function variableOperands({ opcode, motor }: Instruction): (keyof Instruction)[] {
  return (instructionSpec(opcode)?.operands ?? [])
    .filter(({ name, refersTo }) => (refersTo === 'globalParameter' ? motor === Bank.variables : /variable/.test(name)))
    .map(({ field }) => field);
}

/** Each constant that the program uses as the number of a variable, with that number. In the order of their first use. */
export function variableConstants({ translation }: Assembly): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const { statement, instruction } of translation?.cells ?? []) {
    if (!instruction) continue;
    for (const field of variableOperands(instruction)) {
      const operand = operandOf(statement, field);
      const definition = operand && translation?.symbols.get(nameKey(bareName(operand)?.text ?? ''));
      if (definition?.kind === 'constant') numbers.set(definition.name.text, instruction[field]);
    }
  }
  return numbers;
}

/** By variable number, in rising order. Of several names for one variable, the one that is used first. */
export function variableNames(assembly: Assembly): Map<number, string> {
  const pairs = Array.from(variableConstants(assembly), ([name, number]) => [number, name] as const);
  return new Map(pairs.reverse().sort(([a], [b]) => a - b));
}

/** Every variable that an instruction names, in rising order. One that has no constant is `var7` or the like. */
export function variablesInUse(assembly: Assembly): [name: string, number: number][] {
  const names = variableNames(assembly);
  const used = assembly.instructions.flatMap((cell) => variableOperands(cell).map((field) => cell[field]));
  return [...new Set(used)]
    .filter((number) => VARIABLES[number])
    .sort((a, b) => a - b)
    .map((number) => [names.get(number) ?? `var${number}`, number]);
}
