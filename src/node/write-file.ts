// Writing a user's file whole or not at all: it grows under another name, is flushed, and is renamed last.
// The libraries for this can neither stream a long trace nor flush the folder, which the EEPROM file needs.
import {
  closeSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { devNull } from 'node:os';
import { dirname, resolve } from 'node:path';
import { InputError } from '../text/input-error.js';
import { FILE_IN_USE, systemCause } from './files.js';
import { onEndingSignal } from './signals.js';

const IN_USE_CODES = ['EPERM', 'EACCES', 'EBUSY'];
/** The pauses double, and add up to twice this. That is within the second that a host waits for a store. */
const LONGEST_RENAME_PAUSE_MS = 320;

interface WriteOptions {
  /**
   * For a file that the caller has locked and must not lose. Its folder is flushed too, and it has one temporary name,
   * so that those of killed processes cannot pile up.
   */
  durable?: boolean;
}

/** The file behind any links, whether or not it exists yet. The caller has ruled out a circle of them. */
export function followLinks(path: string): string {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
}

function flushFolder(path: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** On Windows a rename fails while any program has either file open, as a virus scanner does for a moment. */
function renamePatiently(from: string, to: string): void {
  for (let pauseMs = 5; ; pauseMs *= 2) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!IN_USE_CODES.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      if (pauseMs > LONGEST_RENAME_PAUSE_MS)
        throw new Error(`${FILE_IN_USE}, or it is write-protected`, { cause: error });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
}

export class AtomicFile {
  readonly #path: string;
  readonly #durable: boolean;
  /** Undefined for a device or a pipe, which cannot be replaced and is written to. */
  #rename: { from: string; to: string } | undefined;
  #descriptor: number | undefined;

  /** Every method but `discard` throws an InputError that names the file and the cause. */
  constructor(path: string, { durable = false }: WriteOptions = {}) {
    this.#path = path;
    this.#durable = durable;
    this.#attempt(() => {
      // Node gives Windows every path in its long form, in which NUL is an ordinary name.
      const isNul = process.platform === 'win32' && /^nul$/i.test(path);
      const existing = isNul ? undefined : statSync(path, { throwIfNoEntry: false });
      if (isNul || existing?.isFile() === false) {
        this.#descriptor = openSync(isNul ? devNull : path, 'w');
        return;
      }
      const to = followLinks(path);
      const from = durable ? `${to}.saving` : `${to}.${process.pid}-${Date.now()}.tmp`;
      this.#descriptor = openSync(from, durable ? 'w' : 'wx', existing?.mode);
      this.#rename = { from, to };
      // The umask may have narrowed the mode. Where it has not, a file system without modes is spared the call.
      if (existing && fstatSync(this.#descriptor).mode !== existing.mode) fchmodSync(this.#descriptor, existing.mode);
    });
    process.on('exit', this.discard);
  }

  write(content: string | Uint8Array): void {
    this.#attempt(() => writeFileSync(this.#descriptor as number, content));
  }

  commit(): void {
    this.#attempt(() => {
      const rename = this.#rename;
      if (rename) fsyncSync(this.#descriptor as number);
      this.#close();
      if (!rename) return;
      renamePatiently(rename.from, rename.to);
      this.#rename = undefined;
      if (this.#durable) flushFolder(dirname(rename.to));
    });
  }

  /** Leaves whatever was at the path before. After `commit` it does nothing. */
  readonly discard = (): void => {
    this.#close();
    try {
      if (this.#rename) rmSync(this.#rename.from, { force: true });
    } catch {
      // Another program has it open. The error that led here matters more than a file that is left over.
    }
    this.#rename = undefined;
  };

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    process.off('exit', this.discard);
    if (descriptor !== undefined) closeSync(descriptor);
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw new InputError(`cannot write ${this.#path}: ${systemCause(error)}`, { cause: error });
    }
  }
}

/** Writes all of them before it replaces any, so that a full disk or a wrong path leaves none behind. */
export function writeFiles(
  files: readonly (readonly [path: string, content: string | Uint8Array])[],
  options?: WriteOptions,
): void {
  const opened: AtomicFile[] = [];
  // With no listener, Ctrl-C would end the process at once and leave the temporary file.
  const stopListening = onEndingSignal(() => {});
  try {
    for (const [path, content] of files) {
      const file = new AtomicFile(path, options);
      opened.push(file);
      file.write(content);
    }
    for (const file of opened) file.commit();
  } finally {
    for (const file of opened) file.discard();
    stopListening();
  }
}

export function writeFile(path: string, content: string | Uint8Array, options?: WriteOptions): void {
  writeFiles([[path, content]], options);
}
