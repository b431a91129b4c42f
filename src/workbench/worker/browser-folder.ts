// The workbench's folder in a browser: a store of files, and a copy of it in memory that each listing renews.
import { decodeText } from '../../text/encoding.js';
import { isEditable } from '../../text/file-kind.js';
import { InputError } from '../../text/input-error.js';
import { encodeLike, withinFileLimit } from '../core/file-rules.js';
import { MAX_LISTED } from '../core/limits.js';
import type { Listing, SaveOutcome, TextFile } from '../core/messages.js';
import type { Folder } from '../core/platform.js';
import { MemoryFiles, type StoredFile } from './memory-files.js';

export interface Store {
  readonly name: string;
  /** The stamp of each file that is within reach, and whether those are all. */
  stamps(): Promise<{ stamps: Map<string, string>; truncated: boolean }>;
  read(name: string): Promise<StoredFile | undefined>;
  write(name: string, bytes: Uint8Array): Promise<void>;
  remove(name: string): Promise<void>;
}

const textFileOf = ({ bytes, stamp }: StoredFile): TextFile => ({ ...decodeText(bytes), version: stamp });
const depthOf = (name: string): number => name.split('/').length;

export class BrowserFolder extends MemoryFiles implements Folder {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private store: Store) {
    super();
  }

  get root(): string {
    return this.store.name;
  }

  async use(store: Store): Promise<void> {
    await this.inTurn('open the folder', async () => {
      this.store = store;
      this.files.clear();
    });
    await this.list();
  }

  list(): Promise<Listing> {
    return this.inTurn('list the files', async () => {
      const { stamps, truncated } = await this.store.stamps();
      for (const name of this.files.keys()) if (!stamps.has(name)) this.files.delete(name);
      for (const [name, stamp] of stamps) {
        // One file that cannot be read must not hide the others.
        if (this.files.get(name)?.stamp !== stamp) await this.fetch(name).catch(() => this.files.delete(name));
      }
      const files = [...this.files].filter(([path]) => isEditable(path)).map(([path, { stamp }]) => ({ path, stamp }));
      files.sort((a, b) => depthOf(a.path) - depthOf(b.path) || a.path.localeCompare(b.path));
      return { files: files.slice(0, MAX_LISTED), truncated: truncated || files.length > MAX_LISTED };
    });
  }

  read(path: string): TextFile {
    return textFileOf(this.stored(path));
  }

  save(path: string, text: string, basedOn: string | null): Promise<SaveOutcome> {
    return this.inTurn(`save ${path}`, async (): Promise<SaveOutcome> => {
      const stored = await this.fetch(path);
      if ((stored?.stamp ?? null) !== basedOn) return { conflict: true, file: stored ? textFileOf(stored) : null };
      await this.write(path, encodeLike(stored?.bytes, text));
      return { conflict: false, file: this.read(path) };
    });
  }

  create(path: string, bytes: Uint8Array): Promise<boolean> {
    return this.inTurn(`create ${path}`, () => this.writeNew(path, bytes));
  }

  rename(path: string, to: string): Promise<boolean> {
    return this.inTurn(`rename ${path}`, async () => {
      await this.fetch(path);
      if (!(await this.writeNew(to, this.bytes(path)))) return false;
      await this.erase(path);
      return true;
    });
  }

  remove(path: string): Promise<void> {
    return this.inTurn(`delete ${path}`, () => this.erase(path));
  }

  /** One after another, and among tabs too where there are locks, so that nothing comes between a look and a write. */
  private inTurn<Result>(what: string, work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => navigator.locks?.request('tmcl-files', work) ?? work());
    this.queue = result.catch(() => {});
    return result.catch((error: Error) => {
      throw error instanceof InputError ? error : new InputError(`cannot ${what}: ${error.message}`, { cause: error });
    });
  }

  private async fetch(path: string): Promise<StoredFile | undefined> {
    const name = this.confine(path);
    const file = await this.store.read(name);
    if (file) this.files.set(name, file);
    else this.files.delete(name);
    return file;
  }

  private async write(path: string, bytes: Uint8Array): Promise<void> {
    await this.store.write(this.confine(path), withinFileLimit(bytes));
    await this.fetch(path);
  }

  private async writeNew(path: string, bytes: Uint8Array): Promise<boolean> {
    if (await this.fetch(path)) return false;
    await this.write(path, bytes);
    return true;
  }

  private async erase(path: string): Promise<void> {
    await this.store.remove(this.confine(path));
    await this.fetch(path);
  }
}
