// Programs on disk: source with its includes, or the vendor's `.bin`.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, parse, resolve } from 'node:path';
import type { AssembleOptions } from '../language/assemble.js';
import { assembleFile } from '../language/assemble-file.js';
import type { Assembly } from '../language/assembly.js';
import type { FindInclude, SourceFile } from '../language/expand.js';
import { explainWrongKind } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';
import { fileIdentity, readBytes } from './files.js';

export interface ReadProgramOptions extends Pick<AssembleOptions, 'closingStop' | 'module'> {
  /** Where to look for an include that is not beside the file that names it. */
  includeDirs?: readonly string[];
  /** Reads the file and each of its includes in place of the disk. It may throw an InputError to refuse one. */
  read?: (path: string) => Uint8Array;
  /** @internal Full paths that `read` has and the disk may lack, such as an editor's new files. */
  unsaved?: readonly string[];
}

/** A path that cannot be looked at is as good as absent. */
function orUndefined<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

const fold = (name: string): string => name.normalize().toLowerCase();

/** The exact path if it exists, or else one that differs in letter case: the vendor's IDE comes from Windows. */
function findFile(folder: string, name: string): string | undefined {
  const { root } = parse(name);
  let path = root || folder;
  for (const part of name.slice(root.length).split('/')) {
    const parent = path;
    path = join(parent, part);
    if (orUndefined(() => statSync(path, { throwIfNoEntry: false }))) continue;
    const match = orUndefined(() => readdirSync(parent).sort())?.find((entry) => fold(entry) === fold(part));
    if (match === undefined) return undefined;
    path = join(parent, match);
  }
  // Reading a pipe or a device could block for ever.
  return orUndefined(() => statSync(path).isFile()) ? path : undefined;
}

function includesOnDisk(main: SourceFile, options: ReadProgramOptions): FindInclude {
  const { includeDirs = [], read = readBytes, unsaved = [] } = options;
  // A file keeps one name whatever links lead to it, so that a circle is seen as one.
  const files = new Map([[fileIdentity(main.file), main]]);
  return (name, from) => {
    // A full path from another computer, such as C:/Projects/a.inc or //server/a.inc, can be found by its last part.
    const names = /^([a-z]:)?\//i.test(name) ? [name, basename(name)] : [name];
    for (const wanted of names) {
      for (const folder of new Set([dirname(from), ...includeDirs, dirname(main.file)])) {
        const file = findFile(folder, wanted) ?? unsaved.find((path) => fold(path) === fold(resolve(folder, wanted)));
        if (file === undefined) continue;
        const key = fileIdentity(file);
        if (!files.has(key)) files.set(key, { file, content: read(file) });
        return files.get(key);
      }
    }
    return undefined;
  };
}

export function isBinaryName(path: string): boolean {
  return extname(path).toLowerCase() === '.bin';
}

/**
 * Reads a `.bin`, or assembles a file of any other name. Errors in a source are in the result's `diagnostics`.
 * Throws an InputError for a file that cannot be read, and for a damaged `.bin`.
 */
export function readProgram(path: string, options: ReadProgramOptions = {}): Assembly {
  const { read = readBytes, closingStop, module } = options;
  const content = read(path);
  const include = includesOnDisk({ file: path, content }, options);
  return assembleFile(content, { file: path, include, closingStop, module });
}

/** As `readProgram`, but a rig or a test file is refused as such, in place of an error for each of its lines. */
export function readGivenProgram(path: string, options: ReadProgramOptions): Assembly {
  const assembly = readProgram(path, options);
  const wrongKind = assembly.ok ? undefined : explainWrongKind(path, 'program');
  if (wrongKind) throw new InputError(wrongKind);
  return assembly;
}
