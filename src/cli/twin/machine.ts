// The module and the rig of a twin that a command makes.
import { readText } from '../../node/files.js';
import { unusedRigNote } from '../../node/unused-rig.js';
import { moduleAboveRig, moduleOfRigText } from '../../profile/module-choice.js';
import type { Program } from '../../protocol/program.js';
import { printable } from '../../text/diagnostic.js';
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

export function noteUnusedRig(program: string, how: (file: string) => string): void {
  const note = unusedRigNote(program, how);
  if (note) tell(note);
}
