// Writing a user's file whole or not at all.
import { statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type writeFileAtomic from 'write-file-atomic';
import { InputError } from '../text/input-error.js';
import { systemCause } from './files.js';

// Required, not imported: Node's scan of a CommonJS module for its exports would slow every short command.
const atomic: typeof writeFileAtomic = createRequire(import.meta.url)('write-file-atomic');

/** Replaces the file in one step, flushed to disk. A device or a pipe, which cannot be replaced, is written to. */
export function writeFile(path: string, content: string | Uint8Array): void {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, content);
    else atomic.sync(path, Buffer.from(content));
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${systemCause(error)}`, { cause: error });
  }
}
