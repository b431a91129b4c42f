// From a file of the folder to a program that is ready to download, and the rig that belongs to it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Assembly } from '../../language/assembly.js';
import { variableNames } from '../../language/service/variables.js';
import { Bank } from '../../profile/global-parameters.js';
import { instructionSpec } from '../../protocol/instructions.js';
import { parseRig } from '../../rig/rig-file.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { decodeText } from '../../text/encoding.js';
import { fileKind } from '../../text/file-kind.js';
import { InputError } from '../../text/input-error.js';
import type { Rig } from '../../twin/machine/rig.js';
import { readProgram } from '../program-file.js';
import { openTestFile } from '../test-file.js';
import type { Folder } from './folder.js';
import type { LoadedProgram, Place } from './messages.js';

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
    const found = readProgram(join(folder.root, path), { read });
    if (!found.ok) throw new InputError(found.diagnostics);
    const assembly = { ...found, locations: found.locations.map((place) => place && folder.renamed(place)) };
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
        .map((ending) => join(this.folder.root, path.replace(/\.\w+$/, `.${kind}.${ending}`)))
        .find((file) => existsSync(file));
    const [rigFile, testFile] = [beside('rig'), beside('test')];
    if (rigFile)
      return { rig: parseRig(decodeText(this.read(rigFile)).text, rigFile), name: this.folder.nameOf(rigFile) };
    const rig = testFile ? openTestFile(testFile, (file) => this.read(file)).rig : {};
    const isBare = Object.values(rig).every((value) => value === undefined);
    return testFile && !isBare ? { rig, name: `the rig of ${this.folder.nameOf(testFile)}` } : { rig: {} };
  }

  /** The mistakes in a rig or test file. Those of a test's program are left to the program's own tab. */
  check(path: string): Diagnostic[] {
    const file = join(this.folder.root, path);
    try {
      if (fileKind(path) === 'rig') parseRig(decodeText(this.read(file)).text, file);
      else {
        const test = openTestFile(file, (named) => this.read(named));
        const assembly = test.assemble();
        if (assembly.ok) test.tests(assembly);
      }
      return [];
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostics.length === 0) throw error;
      return error.diagnostics.map((diagnostic) => this.folder.renamed(diagnostic));
    }
  }

  private read(path: string): Uint8Array {
    const draft = this.drafts.get(this.folder.nameOf(path));
    return draft === undefined ? this.folder.bytes(path) : new TextEncoder().encode(draft);
  }
}

/** A breakpoint on a line with no instruction stops at the next one in its file. */
export function addressesOf({ places }: LoadedProgram, breakpoints: readonly Place[]): Set<number> {
  const addresses = breakpoints.flatMap(({ file, line }) => {
    const next = Math.min(
      ...places.map((place) => (place?.file === file && place.line >= line ? place.line : Infinity)),
    );
    // A file that is included twice has its lines at two addresses.
    return places.flatMap((place, address) => (place?.file === file && place.line === next ? address : []));
  });
  return new Set(addresses);
}
