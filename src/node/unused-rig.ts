// A program that would run on a bare motor, although a rig file lies beside it.
import { readdirSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { printable } from '../text/diagnostic.js';
import { fileKind } from '../text/file-kind.js';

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

/** For a program that is about to run with no rig. `how` says how this tool would be given one. */
export function unusedRigNote(program: string, how: (file: string) => string): string | undefined {
  const file = rigFileBeside(program);
  if (!file) return undefined;
  const ways = `${how(file)}, or put "// tmcl: rig ${basename(file)}" in the program`;
  return printable(`note: ${program} runs on a bare motor, and ${file} is not used. To use it, ${ways}`);
}
