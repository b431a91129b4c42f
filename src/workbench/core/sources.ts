// From a file of the folder to a program that is ready to download, and the rig that belongs to it.
import type { Assembly } from '../../language/assembly.js';
import { variableNames } from '../../language/service/variables.js';
import { Bank } from '../../profile/global-parameters.js';
import { instructionSpec } from '../../protocol/instructions.js';
import { parseRig } from '../../rig/rig-file.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { decodeText } from '../../text/encoding.js';
import { fileKind } from '../../text/file-kind.js';
import { InputError } from '../../text/input-error.js';
import type { Rig } from '../../twin/rig.js';
import type { LoadedProgram } from './messages.js';
import { type Folder, renamed } from './platform.js';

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
    private readonly folder: Folder,
    drafts: readonly { path: string; text: string }[] = [],
  ) {
    this.drafts = new Map(drafts.map(({ path, text }) => [folder.nameOf(path), text]));
  }

  /** Throws an InputError with the program's diagnostics if it has errors. */
  download(path: string): Download {
    const { folder } = this;
    const sources = new Map<string, string>();
    const read = (file: string): Uint8Array => {
      const bytes = this.read(file);
      sources.set(folder.nameOf(file), decodeText(bytes).text);
      return bytes;
    };
    const found = folder.readProgram(folder.fullPath(path), { read });
    if (!found.ok) throw new InputError(found.diagnostics);
    const assembly = { ...found, locations: found.locations.map((place) => place && renamed(folder, place)) };
    const names = variableNames(assembly);
    const used = assembly.instructions
      .filter(
        ({ opcode, motor }) =>
          instructionSpec(opcode)?.operands[0]?.refersTo === 'globalParameter' && motor === Bank.variables,
      )
      .map(({ type }) => type);
    const program: LoadedProgram = {
      path: folder.nameOf(path),
      sources: [...sources],
      places: assembly.locations.map((place) => (place ? { file: place.file, line: place.line } : null)),
      labels: [...assembly.labels].sort(([, a], [, b]) => a - b),
      variables: [...new Set(used)]
        .sort((a, b) => a - b)
        .map((number) => [names.get(number) ?? `var${number}`, number]),
    };
    return { assembly, program };
  }

  /** That of `NAME.rig.yaml`, or else the one that `NAME.test.yaml` gives, or else a bare motor. */
  rigOf(path: string): NamedRig {
    const beside = (kind: string): string | undefined =>
      ['yaml', 'yml']
        .map((ending) => this.folder.fullPath(path.replace(/\.\w+$/, `.${kind}.${ending}`)))
        .find((file) => this.folder.exists(file));
    const [rigFile, testFile] = [beside('rig'), beside('test')];
    if (rigFile)
      return { rig: parseRig(decodeText(this.read(rigFile)).text, rigFile), name: this.folder.nameOf(rigFile) };
    const rig = testFile ? this.folder.openTestFile(testFile, (file) => this.read(file)).rig : {};
    const isBare = Object.values(rig).every((value) => value === undefined);
    return testFile && !isBare ? { rig, name: `the rig of ${this.folder.nameOf(testFile)}` } : { rig: {} };
  }

  /** The mistakes in a rig or test file. Those of a test's program are left to the program's own tab. */
  check(path: string): Diagnostic[] {
    const file = this.folder.fullPath(path);
    try {
      if (fileKind(path) === 'rig') parseRig(decodeText(this.read(file)).text, file);
      else {
        const test = this.folder.openTestFile(file, (named) => this.read(named));
        const assembly = test.assemble();
        if (assembly.ok) test.tests(assembly);
      }
      return [];
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostics.length === 0) throw error;
      return error.diagnostics.map((diagnostic) => renamed(this.folder, diagnostic));
    }
  }

  private read(path: string): Uint8Array {
    const draft = this.drafts.get(this.folder.nameOf(path));
    return draft === undefined ? this.folder.bytes(path) : new TextEncoder().encode(draft);
  }
}
