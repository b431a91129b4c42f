// The programs around the open files, and which of them includes which file.
import { readdir } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { readProgram } from '../node/program-file.js';
import { filesUnder } from '../node/workbench/disk-folder.js';
import { NO_MODULE } from '../profile/module-choice.js';
import { decodeText } from '../text/encoding.js';
import { fileKind, isYaml } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';
import { OpenFiles } from './open-files.js';
import { Program } from './program.js';

export interface WorkspaceOptions {
  /** Outranks the comments of every program. */
  module?: string | undefined;
  include?: readonly string[] | undefined;
}

const NAMES_A_FILE = /#\s*include|tmcl:\s*rig/i;

type Read = (path: string) => Uint8Array;

/** A result, with the stamps of the files that it was made from. */
interface Cached {
  stamps: Map<string, string | undefined>;
  value: unknown;
}

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  return entries.flatMap((entry) => (entry.isFile() && fileKind(entry.name) ? join(folder, entry.name) : []));
}

export class Workspace {
  roots: readonly string[] = [];
  files: OpenFiles;
  /** Settles when the last search for files has ended. */
  searched: Promise<void> = Promise.resolve();
  private isSearchDue = false;
  private onDisk: readonly string[] = [];
  private readonly cache = new Map<string, Cached>();

  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    private readonly options: WorkspaceOptions,
  ) {
    this.files = new OpenFiles(documents);
  }

  /** Looks for files again: in the editor's folders, and beside and above each open file. */
  search(): Promise<void> {
    this.files = new OpenFiles(this.documents);
    if (this.isSearchDue) return this.searched;
    this.isSearchDue = true;
    this.searched = this.searched.then(async () => {
      this.isSearchDue = false;
      const near = this.files.paths.filter(isAbsolute).flatMap((path) => [dirname(path), dirname(dirname(path))]);
      this.onDisk = (await Promise.all([...[...new Set(near)].map(filesIn), filesUnder(this.roots)])).flat();
      // A file that was missing may be there now.
      this.cache.clear();
    });
    return this.searched;
  }

  /** Each file once, the open ones first. */
  pathsOfKind(kind: 'program' | 'test'): string[] {
    const { paths, identify } = this.files;
    const isProgram = (path: string): boolean => kind === 'program' && !fileKind(path) && !isYaml(path);
    const found = [...paths, ...this.onDisk].filter((path) => fileKind(path) === kind || isProgram(path));
    const firsts = new Map<string, string>();
    for (const path of found) if (!firsts.has(identify(path))) firsts.set(identify(path), path);
    return [...firsts.values()];
  }

  /** The result of `make`, which is called again only when a file that it has read has changed. */
  cached<Value>(key: string, make: (read: Read) => Value): Value {
    const { files } = this;
    const known = this.cache.get(key);
    if (known && [...known.stamps].every(([path, stamp]) => files.stampOf(path) === stamp)) return known.value as Value;
    const stamps: Cached['stamps'] = new Map();
    const value = make((path) => {
      stamps.set(path, files.stampOf(path));
      return files.read(path);
    });
    this.cache.set(key, { stamps, value });
    return value;
  }

  /** The file as a main program. Throws an InputError if it cannot be read. */
  program(path: string): Program {
    const { module, include: includeDirs } = this.options;
    return this.cached(`program ${path}`, (read) => {
      const assembly = readProgram(path, { includeDirs, module: NO_MODULE, read, unsaved: this.files.paths });
      return new Program(path, assembly, module);
    });
  }

  /** The main programs that name other files. A `.tmc` file that another one includes is no main program. */
  linkedPrograms(): Program[] {
    const { identify } = this.files;
    const programs = this.pathsOfKind('program').flatMap((path) => {
      try {
        // Other tools have files that end in .tmc too, and large ones.
        const isLinked = this.cached(`links ${path}`, (read) => NAMES_A_FILE.test(decodeText(read(path)).text));
        return isLinked ? this.program(path) : [];
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
    const included = new Set(programs.flatMap(({ assembly }) => assembly.files.slice(1).map(identify)));
    return programs.filter(({ path }) => !included.has(identify(path)));
  }

  /** The name that a program has for this file. Undefined if the file is no part of it. */
  nameIn({ assembly }: Program, path: string): string | undefined {
    const { identify } = this.files;
    return assembly.files.find((file) => identify(file) === identify(path));
  }

  /** The programs that include a file, or else the file itself as one. */
  programsOf(path: string, among = this.linkedPrograms()): [Program, ...Program[]] {
    const [first = this.program(path), ...others] = among.filter((program) => this.nameIn(program, path));
    return [first, ...others];
  }
}
