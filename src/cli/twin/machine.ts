// The module and the rig of a twin that a command makes.
import { readdirSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { readText } from '../../node/files.js';
import { moduleAboveRig, moduleOfRigText } from '../../profile/module-choice.js';
import type { Program } from '../../protocol/program.js';
import { printable } from '../../text/diagnostic.js';
import { fileKind } from '../../text/file-kind.js';
import type { Rig } from '../../twin/rig.js';
import { tell } from '../output.js';

/** The rig carries the module. The code for rig files is slow to load, so it is loaded only for one. */
export async function chooseMachine(flags: { module?: string; rig?: string }, program?: Program): Promise<Rig> {
  const module = moduleAboveRig(flags.module, program);
  const file = flags.rig ?? program?.rigFile?.file;
  if (file === undefined) return module === undefined ? {} : { module };
  const rig =
    flags.rig === undefined
      ? (await import('../../rig/rig-file.js')).rigOfProgram(program as Program, module)
      : (await import('../../node/rig-file.js')).readRig(file, module);
  const own = module && moduleOfRigText(flags.rig === undefined ? program?.rigFile?.text : readText(file));
  if (own && own !== rig.module)
    tell(printable(`note: ${file} is for the ${own}, but the module here is the ${rig.module}`));
  return rig;
}

/** The rig file with the program's name, or else the only one in its folder. */
function rigFileBeside(program: string): string | undefined {
  let names: string[];
  try {
    names = readdirSync(dirname(program)).filter((name) => fileKind(name) === 'rig');
  } catch {
    return undefined;
  }
  const stem = `${basename(program, extname(program))}.rig.`.toLowerCase();
  const name = names.length === 1 ? names[0] : names.find((other) => other.toLowerCase().startsWith(stem));
  return name && join(dirname(program), name);
}

/** For a program that is about to run with no rig. `how` says how this command would be given one. */
export function noteUnusedRig(program: string, how: (file: string) => string): void {
  const file = rigFileBeside(program);
  if (!file) return;
  const ways = `${how(file)}, or put "// tmcl: rig ${basename(file)}" in the program`;
  tell(printable(`note: ${program} runs on a bare motor, and ${file} is not used. To use it, ${ways}`));
}
