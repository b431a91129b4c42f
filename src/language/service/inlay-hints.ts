// The names of parameters, ports and interrupts that a program gives only by number, to be shown beside the number.
import { Bank } from '../../profile/global-parameters.js';
import { Port } from '../../profile/ports.js';
import type { Profile } from '../../profile/profile.js';
import { type Instruction, instructionSpec } from '../../protocol/instructions.js';
import type { Assembly } from '../assembly.js';
import { operandOf } from '../encode.js';
import type { Span } from '../syntax/tokens.js';
import { operandChoices } from './operand-choices.js';
import { variableNames, variableOperands } from './variables.js';

/** The span is that of the number. */
export interface InlayHint extends Span {
  readonly line: number;
  readonly label: string;
}

function titleOfType(profile: Profile, cell: Instruction): string | undefined {
  const refersTo = instructionSpec(cell.opcode)?.operands[0]?.refersTo;
  if (refersTo === 'port') {
    const { kind, title } = profile.portOf(cell) ?? {};
    // The name of a single pin would only say its number again.
    return (kind === 'digital' || kind === 'output') && cell.type !== Port.all ? undefined : title;
  }
  if (refersTo === 'interrupt')
    return operandChoices(profile, cell.opcode, refersTo).find(({ number }) => number === cell.type)?.title;
  const parameter = profile.parameterOf(cell);
  return parameter?.bank === Bank.variables ? undefined : parameter?.title;
}

/** There is none where a constant or the line's comment already gives the name. */
export function inlayHints(profile: Profile, assembly: Assembly, file: string): InlayHint[] {
  const variables = variableNames(assembly);
  // A file that is included twice has its statements twice.
  const cells = new Map(assembly.translation?.cells.map(({ statement, instruction }) => [statement, instruction]));
  return [...cells].flatMap(([statement, cell]) => {
    if (!cell || statement.file !== file) return [];
    const labels = new Map<keyof Instruction, string | undefined>([['type', titleOfType(profile, cell)]]);
    for (const field of variableOperands(cell)) labels.set(field, variables.get(cell[field]));
    return [...labels].flatMap(([field, label]) => {
      const operand = label ? operandOf(statement, field) : undefined;
      if (!label || !operand || operand.steps.some(({ kind }) => kind === 'name')) return [];
      if (statement.comment?.text.toLowerCase().includes(label.toLowerCase())) return [];
      return { line: statement.line, start: operand.start, end: operand.end, label };
    });
  });
}
