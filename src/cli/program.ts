// What the commands that take a program as FILE share.
import type { Command } from 'commander';
import type { Assembly } from '../language/assembly.js';
import { type ReadProgramOptions, readGivenProgram } from '../node/program-file.js';
import { isNoModule, moduleName } from '../profile/module-choice.js';
import { findProfile, PROFILES, profileNamed, unknownModule } from '../profile/modules.js';
import { InputError } from '../text/input-error.js';
import { Failure } from './exit.js';
import { repeated } from './options.js';
import { printJson, tell, tellDiagnostics } from './output.js';

/** The parsed options of a command that `addIncludeOption` and `addModuleOption` were called on. */
export interface ProgramFlags {
  include?: readonly string[];
  module?: string;
  json?: boolean;
}

export function addIncludeOption(command: Command): void {
  command.option('-I, --include <dir>', 'also look for #include files here; may be repeated', repeated);
}

export const MODULE_HELP = `${PROFILES.map(({ model }) => model).join(', ')}, or a name such as TMCM-6110`;

export function addModuleOption(
  command: Command,
  byDefault = 'the one that a comment in the program names, or else 1180',
): void {
  const help = `${MODULE_HELP}; none skips the checks that depend on the model (default: ${byDefault})`;
  command.option('--module <name>', help, parseModuleName);
}

/** For a command that always needs a module. */
export function addTwinModuleOption(command: Command, byDefault: string): void {
  command.option('--module <name>', `${MODULE_HELP} (default: ${byDefault})`, (text) => profileNamed(text).name);
}

function parseModuleName(text: string): string {
  if (isNoModule(text) || findProfile(text)) return moduleName(text);
  throw new InputError(`${unknownModule(text)}. For any other, use none`);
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
