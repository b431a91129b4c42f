// Finding `*.test.yaml` under the paths that the user gave.
import { readdirSync, statSync } from 'node:fs';
import { join, normalize, resolve } from 'node:path';
import { InputError } from '../../text/input-error.js';
import { systemCause } from '../files.js';

const TEST_FILE = /\.test\.ya?ml$/i;

/** Links to folders are not followed, so a circle of them does no harm. */
function search(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    if (entry.isDirectory()) return search(join(folder, entry.name));
    return TEST_FILE.test(entry.name) ? join(folder, entry.name) : [];
  });
}

/** In the same order on every machine, which shards rely on. A file that is named is taken whatever its name. */
export function findTestFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    try {
      return statSync(path).isDirectory() ? search(path) : normalize(path);
    } catch (error) {
      const culprit = (error as NodeJS.ErrnoException).path ?? path;
      throw new InputError(`cannot read ${culprit}: ${systemCause(error)}`, { cause: error });
    }
  });
  return [...new Map(files.map((file) => [resolve(file), file])).values()];
}
