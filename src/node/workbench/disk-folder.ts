// The workbench's only way to the disk: TMCL, rig and test files inside one folder.
import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  realpathSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { clip } from '../../text/diagnostic.js';
import { decodeText } from '../../text/encoding.js';
import { isEditable } from '../../text/file-kind.js';
import { InputError } from '../../text/input-error.js';
import { encodeLike, isHidden, objectionTo, withinFileLimit } from '../../workbench/core/file-rules.js';
import { MAX_LISTED } from '../../workbench/core/limits.js';
import type { Listing, SaveOutcome, TextFile } from '../../workbench/core/messages.js';
import type { Folder } from '../../workbench/core/platform.js';
import { makeFolderOf, readBytes, systemCause } from '../files.js';
import { readProgram } from '../program-file.js';
import { openTestFile } from '../test-file.js';
import { writeFile } from '../write-file.js';

const versionOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('base64url');
const textFileOf = (bytes: Uint8Array): TextFile => ({ ...decodeText(bytes), version: versionOf(bytes) });

/** Follows every link of a path whose last parts need not exist. A link to nowhere is an error. */
function followLinks(path: string): string {
  if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  return join(followLinks(dirname(path)), basename(path));
}

function trying<Result>(what: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new InputError(`cannot ${what}: ${systemCause(error)}`, { cause: error });
  }
}

export class DiskFolder implements Folder {
  readonly root: string;
  readonly exists = existsSync;
  readonly readProgram = readProgram;
  readonly openTestFile = openTestFile;

  constructor(path: string) {
    this.root = trying(`open the folder ${path}`, () => realpathSync(path));
    if (!statSync(this.root).isDirectory()) throw new InputError(`${path} is a file: give the folder that holds it`);
  }

  nameOf(path: string): string {
    return relative(this.root, resolve(this.root, path)).split(sep).join('/');
  }

  fullPath(name: string): string {
    return join(this.root, name);
  }

  shorten(message: string): string {
    return message.replaceAll(this.root + sep, '');
  }

  bytes(path: string): Uint8Array {
    return readBytes(this.confine(path));
  }

  read(path: string): TextFile {
    return textFileOf(readBytes(this.confineText(path)));
  }

  save(path: string, text: string, basedOn: string | null): SaveOutcome {
    const real = this.confineText(path);
    const stored = existsSync(real) ? readBytes(real) : null;
    if ((stored && versionOf(stored)) !== basedOn) return { conflict: true, file: stored && textFileOf(stored) };
    const bytes = trying(`save ${path}`, () => {
      const encoded = withinFileLimit(encodeLike(stored ?? undefined, text));
      // An atomic write replaces the file, and so would pass over its being read-only.
      if (stored) accessSync(real, constants.W_OK);
      makeFolderOf(real);
      return encoded;
    });
    writeFile(real, bytes);
    return { conflict: false, file: textFileOf(bytes) };
  }

  create(path: string, bytes: Uint8Array): boolean {
    const real = this.confineText(path);
    if (existsSync(real)) return false;
    trying(`create ${path}`, () => {
      makeFolderOf(real);
      writeFileSync(real, withinFileLimit(bytes), { flag: 'wx' });
    });
    return true;
  }

  rename(path: string, to: string): boolean {
    const [from, real] = [this.entryOf(path), this.confineText(to)];
    // Where letter case does not count, a name that differs only in case is the same file.
    const isSame = (): boolean =>
      path.toLowerCase() === to.toLowerCase() && lstatSync(from).ino === lstatSync(real).ino;
    return trying(`rename ${path}`, () => {
      if (existsSync(real) && !isSame()) return false;
      makeFolderOf(real);
      renameSync(from, resolve(this.root, to));
      return true;
    });
  }

  remove(path: string): void {
    const entry = this.entryOf(path);
    trying(`delete ${path}`, () => unlinkSync(entry));
  }

  /** The files that can be edited, the shallowest first when there are too many. Linked folders are not entered. */
  async list(): Promise<Listing> {
    const files: Listing['files'] = [];
    const folders = [''];
    for (const [visited, folder] of folders.entries()) {
      if (visited === MAX_LISTED) return { files, truncated: true };
      const entries = await readdir(join(this.root, folder), { withFileTypes: true }).catch(() => []);
      for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name))) {
        const path = folder + entry.name;
        if (entry.isDirectory() && !isHidden(entry.name)) folders.push(`${path}/`);
        const stamp = isEditable(path) ? this.stampOf(path) : undefined;
        if (stamp === undefined) continue;
        if (files.length === MAX_LISTED) return { files, truncated: true };
        files.push({ path, stamp });
      }
    }
    return { files, truncated: false };
  }

  /** Undefined for a file that is out of reach or has just gone. */
  private stampOf(path: string): string | undefined {
    try {
      const { ino, size, mtimeMs } = statSync(this.confineText(path));
      return `${ino}-${size}-${mtimeMs}`;
    } catch {
      return undefined;
    }
  }

  /** The file under its own name: for a link, the link and not what it leads to. */
  private entryOf(path: string): string {
    this.confineText(path);
    return resolve(this.root, path);
  }

  private confineText(path: string): string {
    const real = this.confine(path);
    if (isEditable(path) && isEditable(real)) return real;
    throw new InputError(`${clip(path, 200)} is a binary program, not text`);
  }

  /** The real path of a file, if both its name and the place that it leads to are within reach. */
  private confine(path: string): string {
    const refuse = (cause: string): InputError => new InputError(`${clip(this.nameOf(path), 200)} ${cause}`);
    const named = resolve(this.root, path);
    // The name is judged before the disk is touched, so a refusal tells nothing of what lies outside.
    const objection = this.objectionTo(named);
    if (objection) throw refuse(objection);
    let real: string;
    try {
      real = followLinks(named);
    } catch (error) {
      throw refuse(`cannot be reached: ${systemCause(error)}`);
    }
    const linkObjection = this.objectionTo(real);
    if (linkObjection) throw refuse(`leads to a file that ${linkObjection}`);
    if (statSync(real, { throwIfNoEntry: false })?.isFile() === false) throw refuse('is not an ordinary file');
    return real;
  }

  private objectionTo(absolute: string): string | undefined {
    const inside = relative(this.root, absolute);
    return objectionTo(isAbsolute(inside) ? ['..'] : inside.split(sep));
  }
}

/** The full paths of the files that can be edited in these folders. A folder that cannot be read has none. */
export async function filesUnder(roots: readonly string[]): Promise<string[]> {
  const listings = roots.map(async (root) =>
    (await new DiskFolder(root).list()).files.map(({ path }) => join(root, path)),
  );
  return (await Promise.allSettled(listings)).flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}
