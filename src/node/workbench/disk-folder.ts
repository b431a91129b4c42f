// The workbench's only way to the disk: TMCL, rig and test files inside one folder.
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { mapLines } from '../../debugger/line-map.js';
import { clip } from '../../text/diagnostic.js';
import { decodeText, encodeText, type TextFormat } from '../../text/encoding.js';
import { EDITABLE_ENDINGS, fileKind, isEditable } from '../../text/file-kind.js';
import { InputError } from '../../text/input-error.js';
import type { Listing, SaveOutcome, TextFile } from '../../workbench/core/messages.js';
import type { Folder } from '../../workbench/core/platform.js';
import { MAX_FILE_BYTES, makeFolderOf, readBytes, systemCause } from '../files.js';
import { readProgram } from '../program-file.js';
import { openTestFile } from '../test-file.js';
import { writeFile } from '../write-file.js';

export const MAX_LISTED_FILES = 2000;
const MAX_LISTED_FOLDERS = 2000;

const isHidden = (name: string): boolean => name.startsWith('.') || name === 'node_modules';
const versionOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('base64url');
const textFileOf = (bytes: Uint8Array): TextFile => ({ ...decodeText(bytes), version: versionOf(bytes) });

/** Follows every link of a path whose last parts need not exist. A link to nowhere is an error. */
function followLinks(path: string): string {
  if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  return join(followLinks(dirname(path)), basename(path));
}

/** In a file with line ends of several kinds, each line that is still there keeps its own. */
function encodeLike(stored: Uint8Array, text: string): Uint8Array {
  const { text: before, format } = decodeText(stored);
  const uniform = encodeText(text, format);
  const ends = (new TextDecoder(format.encoding).decode(stored).match(/\r\n?|\n/g) ?? []) as TextFormat['lineEnd'][];
  if (ends.every((end) => end === format.lineEnd)) return uniform;
  const lineBefore = mapLines(text, before);
  const lines = text.split(/(?<=\n)/).map((line, index) => {
    const lineEnd = ends[(lineBefore(index + 1) ?? 0) - 1] ?? format.lineEnd;
    return encodeText(line, { ...format, byteOrderMark: format.byteOrderMark && index === 0, lineEnd });
  });
  return Buffer.concat(lines);
}

export class DiskFolder implements Folder {
  readonly root: string;
  readonly exists = existsSync;
  readonly readProgram = readProgram;
  readonly openTestFile = openTestFile;

  constructor(path: string) {
    try {
      this.root = realpathSync(path);
    } catch (error) {
      throw new InputError(`cannot open the folder ${path}: ${systemCause(error)}`, { cause: error });
    }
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
    let bytes: Uint8Array;
    try {
      bytes = stored ? encodeLike(stored, text) : new TextEncoder().encode(text);
      if (bytes.length > MAX_FILE_BYTES) throw new RangeError(`it is above the limit of ${MAX_FILE_BYTES >> 20} MiB`);
      // An atomic write replaces the file, and so would pass over its being read-only.
      if (stored) accessSync(real, constants.W_OK);
      makeFolderOf(real);
    } catch (error) {
      throw new InputError(`cannot save ${path}: ${systemCause(error)}`, { cause: error });
    }
    writeFile(real, bytes);
    return { conflict: false, file: textFileOf(bytes) };
  }

  /** The files that can be edited, the shallowest first when there are too many. Linked folders are not entered. */
  async list(): Promise<Listing> {
    const files: Listing['files'] = [];
    const folders = [''];
    for (const [visited, folder] of folders.entries()) {
      if (visited === MAX_LISTED_FOLDERS) return { files, truncated: true };
      const entries = await readdir(join(this.root, folder), { withFileTypes: true }).catch(() => []);
      for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name))) {
        const path = folder + entry.name;
        if (entry.isDirectory() && !isHidden(entry.name)) folders.push(`${path}/`);
        const stamp = isEditable(path) ? this.stampOf(path) : undefined;
        if (stamp === undefined) continue;
        if (files.length === MAX_LISTED_FILES) return { files, truncated: true };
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
    const parts = inside.split(sep);
    if (parts[0] === '..' || isAbsolute(inside)) return "is outside the workbench's folder";
    if (/\p{Cc}/u.test(inside)) return 'has a control character in its name';
    if (parts.some(isHidden)) return 'is hidden, or in a hidden folder';
    return fileKind(inside) ? undefined : `is not a TMCL, rig or test file (${EDITABLE_ENDINGS})`;
  }
}
