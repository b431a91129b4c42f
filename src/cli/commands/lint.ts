// `tmcl lint`: find mistakes without running.
import type { Command } from 'commander';
import { lint } from '../../language/lint/lint.js';
import { readProgram } from '../../node/program-file.js';
import { type Diagnostic, formatDiagnostic } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { Exit } from '../exit.js';
import { addExamples } from '../options.js';
import { print, printJson, tell } from '../output.js';
import { addIncludeOption, addModuleOption, type ProgramFlags } from '../program.js';

function summary(diagnostics: readonly Diagnostic[], files: number): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const counts = ['error', 'warning', 'note'].flatMap((kind) => {
    const count = diagnostics.filter(({ severity }) => severity === kind).length;
    return count > 0 ? counted(count, kind) : [];
  });
  return `${counted(files, 'file')}: ${counts.join(', ') || 'nothing found'}`;
}

function lintFiles(files: string[], { include, module, json }: ProgramFlags): void {
  // By their text, so that a finding in an include that several of the programs share is shown once.
  const found = new Map<string, Diagnostic>();
  let unreadable = 0;
  for (const file of files) {
    try {
      const assembly = readProgram(file, { includeDirs: include, module: 'none' });
      for (const diagnostic of lint(assembly, { module })) found.set(formatDiagnostic(diagnostic), diagnostic);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(`error: ${error.message}`);
      unreadable++;
    }
  }
  const diagnostics = [...found.values()];
  const clean = diagnostics.every(({ severity }) => severity === 'note');
  if (unreadable > 0) process.exitCode = Exit.wrongCall;
  else if (!clean) process.exitCode = Exit.no;
  if (unreadable === files.length) return;
  if (json) printJson({ ok: clean && unreadable === 0, diagnostics });
  else {
    for (const text of found.keys()) print(text);
    tell(summary(diagnostics, files.length - unreadable));
  }
}

export function define(command: Command): void {
  command.argument('<file...>', 'programs, as source or .bin; each is checked with its includes');
  addIncludeOption(command);
  addModuleOption(command);
  command
    .option('--json', 'print the findings as JSON')
    .addHelpText(
      'after',
      '\nErrors and warnings exit 1; notes exit 0. The comment // lint-ignore CODE silences a finding.',
    )
    .action(lintFiles);
  addExamples(command, 'tmcl lint examples/first-move.tmc', 'tmcl lint --json examples/*.tmc');
}
