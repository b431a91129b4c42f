// Reading and writing users' files, with errors that name the file and the cause.
import { closeSync, existsSync, mkdirSync, openSync, readSync, realpathSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { decodeText } from '../text/encoding.js';
import { MAX_FILE_BYTES } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';

export const FILE_IN_USE = 'another program has the file open';

/** The cause of a system error in plain words, such as "no space left on device". */
export function systemCause(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'it is a folder';
  if (code === 'EBUSY') return FILE_IN_USE;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** At least the first `count` bytes, or all that there are. Reads in chunks, since a pipe has no size to check first. */
export function readStart(path: string, count: number): Uint8Array {
  const chunks: Buffer[] = [];
  try {
    const descriptor = openSync(path, 'r');
    try {
      for (let size = 0, got = -1; got !== 0 && size < count; size += got) {
        const chunk = Buffer.allocUnsafe(65536);
        got = readSync(descriptor, chunk);
        chunks.push(chunk.subarray(0, got));
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${systemCause(error)}`, { cause: error });
  }
  return Buffer.concat(chunks);
}

export function readBytes(path: string, limit = MAX_FILE_BYTES): Uint8Array {
  const bytes = readStart(path, limit + 1);
  if (bytes.length > limit)
    throw new InputError(`cannot read ${path}: it is above the limit of ${limit / 2 ** 20} MiB`);
  return bytes;
}

export function readText(path: string, limit = MAX_FILE_BYTES): string {
  return decodeText(readBytes(path, limit)).text;
}

/** One text for all the paths that lead to one file, which need not exist. It is for comparing, not for showing. */
export function fileIdentity(path: string): string {
  let real: string;
  try {
    real = realpathSync.native(path);
  } catch {
    real = resolve(path);
  }
  return process.platform === 'win32' ? real.toLowerCase() : real;
}

/** A message for the reader of the file at `path`, who needs no folder for the files beside it. */
export const withShortPaths = (message: string, path: string): string => message.replaceAll(dirname(path) + sep, '');

/** Makes the folders that a file is to lie in. Throws system errors. */
export function makeFolderOf(path: string): void {
  // Windows refuses to make the root of a drive, although it is there.
  if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
}
