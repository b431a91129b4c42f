// What the commands that take a program as FILE share.
import type { Command } from 'commander';
import type { Assembly, ModuleName } from '../language/assembly.js';
import { type ReadProgramOptions, readProgram } from '../node/program-file.js';
import { clip } from '../text/diagnostic.js';
import { explainWrongKind } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';
import { Failure } from './exit.js';
import { repeated } from './options.js';
import { printJson, tell, tellDiagnostics } from './output.js';

/** The parsed options of a command that `addIncludeOption` and `addModuleOption` were called on. */
export interface ProgramFlags {
  include?: readonly string[];
  module?: ModuleName;
  json?: boolean;
}

export function addIncludeOption(command: Command): void {
  command.option('-I, --include <dir>', 'also look for #include files here; may be repeated', repeated);
}

function parseModuleName(text: string): ModuleName {
  if (/^none$/i.test(text)) return 'none';
  if (/^(tmcm-?)?1180$/i.test(text)) return 'tmcm-1180';
  throw new InputError(`"${clip(text)}" is not known: use tmcm-1180, or none for any other module`);
}

export function addModuleOption(command: Command): void {
  const help = 'tmcm-1180 (the default), or none to leave out the checks that are specific to it';
  command.option('--module <name>', help, parseModuleName);
}

/** As `readProgram`, but a rig or a test file is refused as such, in place of an error for each of its lines. */
export function readGivenProgram(path: string, options: ReadProgramOptions): Assembly {
  const assembly = readProgram(path, options);
  const wrongKind = assembly.ok ? undefined : explainWrongKind(path, 'program');
  if (wrongKind) throw new InputError(wrongKind);
  return assembly;
}

/**
 * Reads a program and prints its diagnostics on stderr. Throws a Failure if it has errors; with `json` they are first
 * printed on stdout, as the command's one JSON value.
 */
export function loadProgram(
  path: string,
  { include, module, closingStop, json }: ProgramFlags & Pick<ReadProgramOptions, 'closingStop'> = {},
): Assembly {
  const assembly = readGivenProgram(path, { includeDirs: include, module, closingStop });
  const { ok, diagnostics } = assembly;
  tellDiagnostics(diagnostics);
  // A failed export leaves an empty file, which would otherwise pass for a program of one STOP.
  if (ok && (assembly.translation?.cells ?? assembly.instructions).length === 0) {
    tell(`note: ${path} has no instructions`);
  }
  if (ok) return assembly;
  if (json) printJson({ ok, diagnostics });
  throw new Failure(`${path} does not assemble`);
}
