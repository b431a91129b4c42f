// A constant that holds the number of a variable or a parameter, used as if it held the value.
import { Bank } from '../../profile/global-parameters.js';
import { type Instruction, instructionSpec, MoveType, Opcode } from '../../protocol/instructions.js';
import { operandOf } from '../encode.js';
import { bareName } from '../syntax/expression.js';
import { nameKey } from '../syntax/tokens.js';
import type { RuleFinding, Subject } from './subject.js';

/** What the first operand picks, and the instruction that reads it. */
function pickedBy({ opcode, motor }: Instruction): { what: string; read: (name: string) => string } | undefined {
  const refersTo = instructionSpec(opcode)?.operands[0]?.refersTo;
  if (refersTo === 'axisParameter') return { what: 'an axis parameter', read: (name) => `GAP ${name}, ${motor}` };
  if (refersTo !== 'globalParameter' || motor !== Bank.variables) return undefined;
  return { what: 'a user variable', read: (name) => `GGP ${name}, ${motor}` };
}

// biome-ignore format: a table
const TAKE_A_VALUE: readonly number[] = [
  Opcode.ROR, Opcode.ROL, Opcode.MVP, Opcode.SAP, Opcode.SGP, Opcode.SIO, Opcode.SCO, Opcode.CALC, Opcode.COMP, Opcode.WAIT,
];

export function* checkNumbersAsValues({ assembly: { translation }, flow }: Subject): Iterable<RuleFinding> {
  if (!translation) return;
  const { cells, symbols } = translation;
  const picks = new Map<string, NonNullable<ReturnType<typeof pickedBy>>>();
  for (const { statement, instruction } of cells) {
    const picked = instruction && pickedBy(instruction);
    const operand = picked && operandOf(statement, 'type');
    const name = operand && bareName(operand);
    if (name) picks.set(nameKey(name.text), picked);
  }
  if (picks.size === 0) return;
  // These instructions of later firmware take the number of a variable from X, so a program calculates with it.
  const isIndexed = flow.reachableWith(Opcode.SIV, Opcode.GIV, Opcode.AIV).length > 0;
  for (const address of flow.reachableWith(...TAKE_A_VALUE)) {
    const { opcode, type } = flow.at(address);
    if (
      opcode === Opcode.MVP ? type === MoveType.COORD : isIndexed && (opcode === Opcode.CALC || opcode === Opcode.COMP)
    )
      continue;
    const statement = cells[address]?.statement;
    for (const step of (statement && operandOf(statement, 'value')?.steps) ?? []) {
      const picked = step.kind === 'name' && picks.get(step.key);
      if (!picked) continue;
      const { text } = step.token;
      const message = `${text} is ${symbols.get(step.key)?.value}, the number of ${picked.what}; this uses that number, not the value that is stored there`;
      const help = `read the value into the accumulator with ${picked.read(text)}`;
      yield { code: 'number-as-value', severity: 'note', message, help, address, field: 'value' };
    }
  }
}
