// The passes of the assembler. What they give is whole even for a faulty source, as an editor needs it.
import type { Instruction } from '../protocol/instructions.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { encode, type Names } from './encode.js';
import { type Expansion, expand, type FindInclude, type SourceFile } from './expand.js';
import { findIgnoreComments, type IgnoreComment, ignoredBy } from './lint-ignore.js';
import { findMachineComments, type MachineComments } from './machine-comments.js';
import { defineSymbols, lookUpIn, type Symbols } from './symbols.js';
import { Problems } from './syntax/problems.js';
import type { Statement } from './syntax/statement.js';

export interface Translation extends Expansion {
  readonly symbols: Symbols;
  /** By address. The instruction is undefined where the line has an error. */
  readonly cells: readonly { statement: Statement; instruction: Instruction | undefined }[];
  readonly ignoreComments: readonly IgnoreComment[];
  readonly machine: MachineComments;
  /** What is wrong with the text, whatever module it is for. */
  readonly diagnostics: readonly Diagnostic[];
  readonly ok: boolean;
}

export function namesOf(symbols: Symbols): Names {
  return {
    lookUp: lookUpIn(symbols),
    isConstant: (key) => symbols.get(key)?.kind === 'constant',
    pointedNumber: (key) => symbols.get(key)?.pointedNumber,
  };
}

export function translate(main: SourceFile, find: FindInclude | undefined): Translation {
  const problems = new Problems();
  const expansion = expand(main, find, problems);
  // Past a limit, the names that were not reached would each make an error of their own.
  const statements = expansion.complete ? expansion.statements : [];
  const symbols = defineSymbols(statements, problems);
  const names = namesOf(symbols);
  const cells = statements
    .filter(({ body }) => body?.kind === 'instruction')
    .map((statement) => ({ statement, instruction: encode(statement, names, problems) }));
  const ignoreComments = findIgnoreComments(statements);
  const machine = findMachineComments(statements, find, problems);
  const diagnostics = problems.diagnostics(ignoredBy(ignoreComments));
  return { ...expansion, statements, symbols, cells, ignoreComments, machine, diagnostics, ok: !problems.failed };
}
