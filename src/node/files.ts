// Reading and writing users' files, with errors that name the file and the cause.
import { closeSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { decodeText } from '../text/encoding.js';
import { InputError } from '../text/input-error.js';

export const MAX_FILE_BYTES = 4 * 1024 * 1024;

/** The cause of a system error in plain words, such as "no space left on device". */
export function systemCause(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'it is a folder';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Reads in chunks, since a pipe or a device has no size to check first. */
export function readBytes(path: string, limit = MAX_FILE_BYTES): Uint8Array {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const descriptor = openSync(path, 'r');
    try {
      for (let count = -1; count !== 0 && size <= limit; size += count) {
        const chunk = Buffer.allocUnsafe(65536);
        count = readSync(descriptor, chunk);
        chunks.push(chunk.subarray(0, count));
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${systemCause(error)}`, { cause: error });
  }
  if (size > limit) throw new InputError(`cannot read ${path}: it is above the limit of ${limit / 2 ** 20} MiB`);
  return Buffer.concat(chunks);
}

export function readText(path: string): string {
  return decodeText(readBytes(path)).text;
}
