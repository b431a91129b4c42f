// `tmcl lint`: find mistakes without running.
import type { Command } from 'commander';
import { lint } from '../../language/lint/lint.js';
import { findFiles, PROGRAM_FILES } from '../../node/find-files.js';
import { readGivenProgram } from '../../node/program-file.js';
import { counted, type Diagnostic, formatDiagnostic } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { Exit } from '../exit.js';
import { addExamples } from '../options.js';
import { mentionHelp, print, printJson, tell } from '../output.js';
import { addIncludeOption, addModuleOption, type ProgramFlags } from '../program.js';

function summary(diagnostics: readonly Diagnostic[], files: number): string {
  const counts = ['error', 'warning', 'note'].flatMap((kind) => {
    const count = diagnostics.filter(({ severity }) => severity === kind).length;
    return count > 0 ? counted(count, kind) : [];
  });
  return `${counted(files, 'file')}: ${counts.join(', ') || 'nothing found'}`;
}

async function programsAt(path: string): Promise<string[]> {
  const files = await findFiles([path], PROGRAM_FILES);
  if (files.length === 0) throw new InputError(`found no *.tmc in ${path}`);
  return files;
}

async function lintFiles(paths: string[], { include, module, json }: ProgramFlags): Promise<void> {
  // By their text, so that a finding in an include that several of the programs share is shown once.
  const found = new Map<string, Diagnostic>();
  let [checked, unreadable] = [0, 0];
  const skip = (error: unknown): [] => {
    if (!(error instanceof InputError)) throw error;
    tell(`error: ${error.message}`);
    unreadable++;
    return [];
  };
  for (const path of paths) {
    for (const file of await programsAt(path).catch(skip)) {
      try {
        const assembly = readGivenProgram(file, { includeDirs: include, module: 'none' });
        for (const diagnostic of lint(assembly, { module })) found.set(formatDiagnostic(diagnostic), diagnostic);
        checked++;
      } catch (error) {
        skip(error);
      }
    }
  }
  const diagnostics = [...found.values()];
  const clean = diagnostics.every(({ severity }) => severity === 'note');
  if (unreadable > 0) process.exitCode = Exit.wrongCall;
  else if (!clean) process.exitCode = Exit.no;
  if (checked === 0) return;
  if (json) printJson({ ok: clean && unreadable === 0, diagnostics });
  else {
    for (const text of found.keys()) print(text);
    tell(summary(diagnostics, checked));
    mentionHelp(diagnostics);
  }
}

export function define(command: Command): void {
  command.argument('<file...>', 'programs as source or .bin, wildcards, or folders to search for *.tmc');
  addIncludeOption(command);
  addModuleOption(command);
  command
    .option('--json', 'print the findings as JSON')
    .addHelpText(
      'after',
      '\nThe exit code is 1 for errors and warnings, and 0 for notes. The comment // lint-ignore CODE hides a finding.',
    )
    .action(lintFiles);
  addExamples(command, 'tmcl lint examples/first-move.tmc', 'tmcl lint --json examples/*.tmc');
}
