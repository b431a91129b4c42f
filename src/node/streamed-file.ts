// A file too long to hold in memory, written whole or not at all: it grows under another name and is renamed last.
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '../text/input-error.js';
import { systemCause } from './files.js';

export class StreamedFile {
  readonly #path: string;
  /** Undefined for a device or a pipe, which cannot be replaced and is written to. */
  #rename: { from: string; to: string } | undefined;
  #descriptor: number | undefined;

  /** Every method but `discard` throws an InputError that names the file and the cause. */
  constructor(path: string) {
    this.#path = path;
    this.#attempt(() => {
      const existing = existsSync(path) ? statSync(path) : undefined;
      if (existing?.isFile() === false) {
        this.#descriptor = openSync(path, 'w');
        return;
      }
      const to = existing ? realpathSync(path) : path;
      const from = `${to}.${process.pid}-${Date.now()}.tmp`;
      this.#descriptor = openSync(from, 'wx', existing?.mode);
      this.#rename = { from, to };
    });
    process.on('exit', this.discard);
  }

  write(content: string | Uint8Array): void {
    this.#attempt(() => writeFileSync(this.#descriptor as number, content));
  }

  commit(): void {
    this.#attempt(() => {
      if (this.#rename) fsyncSync(this.#descriptor as number);
      this.#close();
      if (this.#rename) renameSync(this.#rename.from, this.#rename.to);
      this.#rename = undefined;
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
