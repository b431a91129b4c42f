// The EEPROMs of a server's modules in one file, which is whole and current whenever the server is killed.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Profile } from '../../profile/profile.js';
import { decodeText } from '../../text/encoding.js';
import { InputError } from '../../text/input-error.js';
import type { EepromImage } from '../../twin/api.js';
import type { Twin } from '../../twin/twin.js';
import { readBytes, systemCause } from '../files.js';
import { followLinks, writeFile } from '../write-file.js';
import { formatEeprom, formatModule, parseEeprom, type StoredModule } from './eeprom-format.js';
import { lockFile } from './file-lock.js';

/** 255 modules with full programs need about half of this. */
const MAX_EEPROM_FILE_BYTES = 64 * 1024 * 1024;
/** A program's own stores are saved no more often than this, which leaves the disk most of the promised 100 ms. */
const BATCH_MS = 40;
const RETRY_MS = 1000;

export class EepromFile {
  /** What the file held when it was opened, by module number. */
  readonly #stored: ReadonlyMap<number, StoredModule>;
  readonly #path: string;
  readonly #unlock: () => void;
  /** Modules that this server does not have stay in the file. */
  readonly #texts = new Map<number, string>();
  /** Each with the `eepromVersion` that its text is of. */
  readonly #kept = new Map<number, { twin: Twin; version: number }>();
  #isUnsaved = false;
  #savedMs = Number.NEGATIVE_INFINITY;
  #timer: NodeJS.Timeout | undefined;

  /** Throws an InputError, and leaves the file as it is, if it is damaged, newer, or in use. */
  constructor(
    private readonly name: string,
    private readonly warn: (text: string) => void,
  ) {
    let unlock: (() => void) | undefined;
    try {
      if (statSync(name, { throwIfNoEntry: false })?.isFile() === false) throw new InputError('it is not a file');
      this.#path = followLinks(resolve(name));
      unlock = lockFile(this.#path);
      this.#unlock = unlock;
      const exists = statSync(name, { throwIfNoEntry: false }) !== undefined;
      this.#stored = exists ? parseEeprom(decodeText(readBytes(name, MAX_EEPROM_FILE_BYTES)).text) : new Map();
    } catch (error) {
      unlock?.();
      const cause = error instanceof InputError ? error.message : systemCause(error);
      throw new InputError(`cannot use ${name} as the EEPROM file: ${cause}`, { cause: error });
    }
    for (const [number, module] of this.#stored) this.#texts.set(number, formatModule(module));
  }

  /** What the file held for this module. Throws an InputError if it has another model under that number. */
  imageOf(number: number, profile: Profile): Partial<EepromImage> | undefined {
    const stored = this.#stored.get(number);
    const model = this.#kept.get(number)?.twin.profile ?? stored?.profile ?? profile;
    if (model === profile) return stored?.image;
    throw new InputError(
      `cannot use ${this.name} as the EEPROM file: its module ${number} is a ${model.name}, not a ${profile.name}. ` +
        `The file is unchanged; use --module ${model.name}, or another file`,
    );
  }

  /** From now on this twin's stores go to the file, before a host sees them acknowledged. */
  keep(twin: Twin): void {
    this.#kept.set(twin.number, { twin, version: -1 });
    twin.persist = () => this.#trySave();
  }

  /** Throws an InputError if the file cannot be written. */
  save(): void {
    for (const [number, kept] of this.#kept) {
      if (kept.version === kept.twin.eepromVersion) continue;
      const text = formatModule({ profile: kept.twin.profile, image: kept.twin.eeprom() });
      kept.version = kept.twin.eepromVersion;
      this.#isUnsaved ||= text !== this.#texts.get(number);
      this.#texts.set(number, text);
    }
    if (!this.#isUnsaved) return;
    try {
      writeFile(this.#path, formatEeprom(this.#texts), { durable: true });
    } catch (error) {
      throw new InputError(`cannot write the EEPROM file ${this.name}: ${systemCause((error as Error).cause)}`, {
        cause: error,
      });
    }
    this.#isUnsaved = false;
    this.#savedMs = performance.now();
  }

  /** Looks for stores that no host is waiting for. */
  saveSoon(): void {
    if (this.#timer) return;
    for (const { twin, version } of this.#kept.values()) {
      if (version !== twin.eepromVersion) this.#saveAfter(Math.max(0, this.#savedMs + BATCH_MS - performance.now()));
    }
  }

  /** Gives the file up. What is not saved by now is lost. */
  close(): void {
    clearTimeout(this.#timer);
    this.#unlock();
  }

  #saveAfter(ms: number): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#trySave();
    }, ms);
  }

  #trySave(): boolean {
    try {
      this.save();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(error.message);
      this.#saveAfter(RETRY_MS);
      return false;
    }
  }
}
