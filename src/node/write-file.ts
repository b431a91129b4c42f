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
import { dirname, resolve } from 'node:path';
import { InputError } from '../text/input-error.js';
import { systemCause } from './files.js';

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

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
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isFile() === false) {
        this.#descriptor = openSync(path, 'w');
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
      renameSync(rename.from, rename.to);
      this.#rename = undefined;
      if (this.#durable) flushFolder(dirname(rename.to));
    });
  }

  /** Leaves whatever was at the path before. After `commit` it does nothing. */
  readonly discard = (): void => {
    this.#close();
    if (this.#rename) rmSync(this.#rename.from, { force: true });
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

export function writeFile(path: string, content: string | Uint8Array, options?: WriteOptions): void {
  const file = new AtomicFile(path, options);
  // With no listener, Ctrl-C would end the process at once and leave the temporary file.
  const holdOff = (): void => {};
  for (const signal of ENDING_SIGNALS) process.on(signal, holdOff);
  try {
    file.write(content);
    file.commit();
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, holdOff);
  }
}
