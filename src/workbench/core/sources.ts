// From a file of the folder to a program that is ready to download, and the rig that belongs to it.
import type { Assembly } from '../../language/assembly.js';
import { variablesInUse } from '../../language/service/variables.js';
import { moduleAboveRig } from '../../profile/module-choice.js';
import { parseRig, rigOfProgram } from '../../rig/rig-file.js';
import type { TestFile } from '../../testing/test-file.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { decodeText } from '../../text/encoding.js';
import { fileKind, isSource } from '../../text/file-kind.js';
import { InputError } from '../../text/input-error.js';
import { isBareRig, type Rig } from '../../twin/rig.js';
import type { Draft, LoadedProgram, Machine } from './messages.js';
import { type Files, renamed } from './platform.js';

export interface NamedRig {
  rig: Rig;
  name?: string;
}

export interface Download {
  assembly: Assembly;
  program: LoadedProgram;
}

/** The folder as the editor sees it: unsaved texts stand in for their files. */
export class Sources {
  private readonly drafts: ReadonlyMap<string, string>;

  constructor(
    private readonly folder: Files,
    drafts: readonly Draft[] = [],
  ) {
    this.drafts = new Map(drafts.map(({ path, text }) => [folder.nameOf(path), text]));
  }

  /** A test file stands for its program. Throws an InputError with the program's diagnostics if it has errors. */
  download(path: string): Download {
    const { folder } = this;
    const sources = new Map<string, string>();
    const read = (file: string): Uint8Array => {
      const bytes = this.read(file);
      sources.set(folder.nameOf(file), decodeText(bytes).text);
      return bytes;
    };
    const file = folder.fullPath(path);
    const found =
      fileKind(path) === 'test' ? folder.openTestFile(file, read).assemble() : folder.readProgram(file, { read });
    if (!found.ok) throw new InputError(found.diagnostics);
    const assembly = { ...found, locations: found.locations.map((place) => place && renamed(folder, place)) };
    const program: LoadedProgram = {
      path: folder.nameOf(found.files[0] ?? path),
      sources: [...sources].filter(([name]) => isSource(name)),
      places: assembly.locations.map((place) => (place ? { file: place.file, line: place.line } : null)),
      labels: [...assembly.labels].sort(([, a], [, b]) => a - b),
      variables: variablesInUse(assembly),
    };
    return { assembly, program };
  }

  /**
   * The one that the program's comment names, or else `NAME.rig.yaml`, or else the one that `NAME.test.yaml` gives, or
   * else a bare motor. A rig file stands for itself. `module` outranks what the files say.
   */
  rigOf(path: string, module?: string): NamedRig {
    const { folder } = this;
    const ofFile = (file: string, program?: Assembly): NamedRig => ({
      rig: parseRig(decodeText(this.read(file)).text, file, moduleAboveRig(module, program)),
      name: folder.nameOf(file),
    });
    if (fileKind(path) === 'rig') return ofFile(folder.fullPath(path));
    const program = this.assemble(path);
    const beside = (kind: string): string | undefined =>
      ['yaml', 'yml']
        .map((ending) => folder.fullPath(path.replace(/\.\w+$/, `.${kind}.${ending}`)))
        .find((file) => folder.exists(file));
    const [rigFile, testFile] = [beside('rig'), beside('test')];
    if (program.rigFile) return { rig: rigOfProgram(program, module), name: folder.nameOf(program.rigFile.file) };
    if (rigFile) return ofFile(rigFile, program);
    if (!testFile) return { rig: rigOfProgram(program, module) };
    const rig = this.testFile(testFile).rigFor(program, module);
    return isBareRig(rig) ? { rig } : { rig, name: `the rig of ${folder.nameOf(testFile)}` };
  }

  /** What the program would run on. `module` outranks what the files say. */
  machineOf(path: string, module: string | undefined): Machine {
    const program = this.assemble(path);
    try {
      const { rig, name } = this.rigOf(path, module);
      return { module: module ?? program.module ?? rig.module, rig, rigName: name, mistakes: [] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const mistakes = error.diagnostics.map((diagnostic) => renamed(this.folder, diagnostic));
      const rigName = program.rigFile ? this.folder.nameOf(program.rigFile.file) : mistakes[0]?.file;
      return { module: module ?? program.module, rigName, mistakes };
    }
  }

  /** The mistakes in a rig or test file. Those of a test's program are left to the program's own tab. */
  check(path: string): Diagnostic[] {
    const file = this.folder.fullPath(path);
    try {
      if (fileKind(path) === 'rig') parseRig(decodeText(this.read(file)).text, file);
      else {
        const test = this.testFile(path);
        const assembly = test.assemble();
        if (assembly.ok) test.tests(assembly);
      }
      return [];
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostics.length === 0) throw error;
      return error.diagnostics.map((diagnostic) => renamed(this.folder, diagnostic));
    }
  }

  testFile(path: string): TestFile {
    const { folder } = this;
    return folder.openTestFile(folder.fullPath(folder.nameOf(path)), (file) => this.read(file));
  }

  private assemble(path: string): Assembly {
    return this.folder.readProgram(this.folder.fullPath(path), { read: (file) => this.read(file) });
  }

  private read(path: string): Uint8Array {
    const draft = this.drafts.get(this.folder.nameOf(path));
    return draft === undefined ? this.folder.bytes(path) : new TextEncoder().encode(draft);
  }
}
