// Files that are held in memory, under their names in the folder. The assembler and the tests read without waiting,
// which a browser's storage does not allow.
import { assembleFile } from '../../language/assemble-file.js';
import type { Assembly } from '../../language/assembly.js';
import { includesFrom } from '../../language/service/includes.js';
import { TestFile } from '../../testing/test-file.js';
import { clip } from '../../text/diagnostic.js';
import { decodeText } from '../../text/encoding.js';
import { InputError } from '../../text/input-error.js';
import { objectionTo } from '../core/file-rules.js';
import type { Files } from '../core/platform.js';

export interface StoredFile {
  bytes: Uint8Array;
  /** It changes when the file does. */
  stamp: string;
}

export class MemoryFiles implements Files {
  constructor(readonly files = new Map<string, StoredFile>()) {}

  nameOf(path: string): string {
    const parts: string[] = [];
    for (const part of path.split(/[\\/]/)) {
      if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
      else if (part !== '.' && part !== '') parts.push(part);
    }
    return parts.join('/');
  }

  fullPath(name: string): string {
    return this.nameOf(name);
  }

  shorten(message: string): string {
    return message;
  }

  exists(name: string): boolean {
    return this.files.has(name);
  }

  bytes(path: string): Uint8Array {
    return this.stored(path).bytes;
  }

  readProgram(file: string, { read, folders = [] }: { read: Files['bytes']; folders?: string[] }): Assembly {
    const find = includesFrom(new Map([...this.files.keys()].map((name) => [name, ''])));
    return assembleFile(read(file), {
      file,
      include(name, from) {
        const found = [from, ...folders.map((folder) => `${folder}/`), file]
          .map((place) => find(name, place))
          .find(Boolean);
        return found && { file: found.file, content: read(found.file) };
      },
    });
  }

  openTestFile(path: string, read: Files['bytes']): TestFile {
    const named = (name: string): string => this.nameOf(`${path}/../${name}`);
    return new TestFile(decodeText(read(path)).text, path, {
      program: (name, folders) => this.readProgram(named(name), { read, folders: folders.map(named) }),
      rig: (name) => ({ text: decodeText(read(named(name))).text, file: named(name) }),
    });
  }

  /** The name of a file that is within reach. */
  protected confine(path: string): string {
    const name = this.nameOf(path);
    const objection = objectionTo(name.split('/'));
    if (objection) throw new InputError(`${clip(name, 200)} ${objection}`);
    return name;
  }

  protected stored(path: string): StoredFile {
    const file = this.files.get(this.confine(path));
    if (file) return file;
    throw new InputError(`cannot read ${this.nameOf(path)}: no such file`);
  }
}
