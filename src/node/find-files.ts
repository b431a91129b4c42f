// The files that a user means by names, folders and wildcards. The shells of Windows expand no wildcards.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../text/input-error.js';
import { systemCause } from './files.js';

export const TEST_FILES = /\.test\.ya?ml$/i;
export const PROGRAM_FILES = /\.tmc$/i;

const WILDCARD = /[*?]/;

/** Links to folders are not followed, so a circle of them does no harm. */
function search(folder: string, wanted: RegExp): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    if (entry.isDirectory()) return search(join(folder, entry.name), wanted);
    return wanted.test(entry.name) ? join(folder, entry.name) : [];
  });
}

/** Only `*`, `**` and `?` are wildcards, so that brackets in a name stay what they are. Either slash parts folders. */
async function expand(pattern: string): Promise<string[]> {
  if (!WILDCARD.test(pattern) || existsSync(pattern)) return [pattern];
  const { escapePath, globSync } = await import('tinyglobby');
  const slashed = pattern.replaceAll('\\', '/');
  const split = slashed.lastIndexOf('/', slashed.search(WILDCARD)) + 1;
  const folder = slashed.slice(0, split) || '.';
  const matches = globSync(slashed.slice(split).replace(/[^*?/]+/g, escapePath), {
    cwd: resolve(folder),
    onlyFiles: false,
    expandDirectories: false,
    caseSensitiveMatch: process.platform !== 'win32',
    ignore: '**/node_modules/**',
  });
  if (matches.length === 0) throw new InputError(`no file matches ${pattern}`);
  return matches.sort().map((match) => join(folder, match));
}

function filesAt(path: string, wanted: RegExp): string[] {
  try {
    return statSync(path).isDirectory() ? search(path, wanted) : [path];
  } catch (error) {
    const culprit = (error as NodeJS.ErrnoException).path ?? path;
    throw new InputError(`cannot read ${culprit}: ${systemCause(error)}`, { cause: error });
  }
}

/**
 * In the same order on every machine, which shards rely on. A folder gives the files in it whose names are `wanted`.
 * A file that is named is taken whatever its name.
 */
export async function findFiles(paths: readonly string[], wanted: RegExp): Promise<string[]> {
  const expanded = (await Promise.all(paths.map(expand))).flat();
  const files = expanded.flatMap((path) => filesAt(path, wanted));
  return [...new Map(files.map((file) => [resolve(file), file])).values()];
}
