// Rig files on disk.
import { parseRig } from '../rig/rig-file.js';
import { readAsKind } from '../text/file-kind.js';
import type { Rig } from '../twin/rig.js';
import { readText } from './files.js';

/** Throws an InputError if the file cannot be read or is invalid. `module` takes the place of the one that it names. */
export function readRig(path: string, module?: string): Rig {
  const text = readText(path);
  return readAsKind(path, 'rig', () => parseRig(text, path, module));
}
