// What the core needs from the place where it runs. Beyond this it uses only what Node and browsers both have.
import type { Transport } from '../../host/transport.js';
import type { Assembly } from '../../language/assembly.js';
import type { Pacer } from '../../simulation/pacer.js';
import type { TestFile } from '../../testing/test-file.js';
import type { Bus } from '../../twin/lines/bus.js';
import type { Rig } from '../../twin/rig.js';
import type { Twin } from '../../twin/twin.js';
import type { Listing, SaveOutcome, TestOutcome, TextFile } from './messages.js';

/** The user's files. A `path` may be the page's name for a file, or a full path. Refusals are InputErrors. */
export interface Folder {
  readonly root: string;
  /** What the page calls a file: its path from the folder, with forward slashes. */
  nameOf(path: string): string;
  fullPath(name: string): string;
  /** A message in which files have the page's names for them. */
  shorten(message: string): string;
  list(): Promise<Listing>;
  exists(fullPath: string): boolean;
  bytes(path: string): Uint8Array;
  read(path: string): TextFile;
  /** Writes the file only if it still is the version that the text was based on; `null` stands for no file. */
  save(path: string, text: string, basedOn: string | null): SaveOutcome;
  /** These two find the files that the given one names, and get every file's bytes from `read`. */
  readProgram(fullPath: string, options: { read: Folder['bytes'] }): Assembly;
  openTestFile(fullPath: string, read: Folder['bytes']): TestFile;
}

/** The same place, with its file under the page's name for it. */
export function renamed<Place extends { file?: string }>(folder: Folder, place: Place): Place {
  return place.file === undefined ? place : { ...place, file: folder.nameOf(place.file) };
}

/** Calls `outcomesOf` on another thread, so that this one stays free to answer Stop. A cancelled run has none. */
export interface TestRunner {
  run(path: string): Promise<TestOutcome[]>;
  cancel(): void;
}

export interface TwinServer {
  readonly bus: Bus;
  readonly pacer: Pacer;
  readonly endpoints: { interface: string; address: string }[];
  replaceTwin(number: number, rig: Rig): Twin;
  close(): void;
}

/** Where a real module is. */
export interface ModulePort {
  readonly name: string;
  readonly can: boolean;
  open(): Promise<Transport>;
}
