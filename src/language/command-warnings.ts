// What the linter has against one typed command. It is apart from parse-command.ts, since the linter is slow to load.
import type { Profile } from '../profile/profile.js';
import { FIRST_CONTROL_OPCODE } from '../protocol/control.js';
import { type Instruction, instruction, Opcode } from '../protocol/instructions.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { checkFlow } from './lint/lint.js';
import type { RuleCode } from './lint/rules.js';
import { checkInstruction } from './module-checks.js';
import { type Constants, parseWithProblems } from './parse-command.js';
import { Problems } from './syntax/problems.js';

/** The rules of the flow analysis that hold whatever was sent before the command, and whatever follows it. */
const RULES_FOR_ONE_COMMAND: readonly RuleCode[] = ['zero-acceleration', 'zero-speed', 'division-by-zero', 'lockout'];

/**
 * The warnings that the assembler and the linter have for one typed command, taken alone. They name no file or line.
 * There are none for a control command, or for text that `parseCommand` refuses.
 */
export function commandWarnings(profile: Profile, text: string, constants: Constants = new Map()): Diagnostic[] {
  const problems = new Problems();
  let command: Instruction;
  try {
    command = parseWithProblems(text, constants, problems);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
  if (command.opcode >= FIRST_CONTROL_OPCODE) return [];
  const instructions = [command, instruction(Opcode.STOP)];
  const alone = { ok: true, instructions, diagnostics: [], files: [], locations: [], labels: new Map(), constants };
  const ofFlow = checkFlow(profile, alone).filter(({ code }) => RULES_FOR_ONE_COMMAND.includes(code));
  return [...problems.diagnostics(), ...checkInstruction(profile, command), ...ofFlow]
    .filter(({ severity }) => severity === 'warning')
    .map(({ code, severity, message, help }) => ({ code, severity, message, ...(help && { help }) }));
}
