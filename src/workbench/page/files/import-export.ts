// Files into and out of the workbench's folder.
import { unzipSync, zipSync } from 'fflate';
import type { Assembly } from '../../../language/assembly.js';
import { encodeBinary } from '../../../language/binary.js';
import { formatListing } from '../../../language/listing.js';
import { counted } from '../../../text/diagnostic.js';
import { EDITABLE_ENDINGS, fileKind, isEditable, MAX_FILE_BYTES } from '../../../text/file-kind.js';
import { encodeLike, objectionTo } from '../../core/file-rules.js';
import { download } from '../parts/download.js';
import { bytesOf, pickFiles } from '../parts/pick-files.js';
import { assemblyFor } from '../state/analysis.js';
import { documents, isUnsaved, refresh } from '../state/documents.js';
import { announce } from '../state/notices.js';
import { open } from '../state/tabs.js';
import { addFiles, freeName, listedPaths, storedBytes } from './file-actions.js';
import { lastPartOf, stemOf } from './paths.js';

/** Of a ZIP file, and of all that comes out of it. */
const MAX_ZIP_BYTES = 64 * 2 ** 20;

/** With any unsaved text, in the file's own encoding. */
async function bytesNow(path: string): Promise<Uint8Array> {
  const held = documents.value.get(path);
  const stored = held?.disk === null ? undefined : await storedBytes(path);
  return stored && !isUnsaved(held) ? stored : encodeLike(stored, held?.text ?? '');
}

export const exportFile = async (path: string): Promise<void> => download(lastPartOf(path), await bytesNow(path));

export async function exportAll(): Promise<void> {
  const files: Record<string, Uint8Array> = {};
  for (const path of listedPaths()) files[path] = await bytesNow(path);
  download('tmcl-files.zip', zipSync(files));
}

function assembled(path: string): Assembly {
  const assembly = assemblyFor(path);
  if (!assembly.ok) throw new Error(`Fix the errors in ${path} first.`);
  return assembly;
}

export const exportBinary = (path: string): void =>
  download(`${lastPartOf(stemOf(path))}.bin`, encodeBinary(assembled(path).instructions));

export const exportListing = (path: string): void =>
  download(`${lastPartOf(stemOf(path))}.lst`, formatListing(assembled(path)));

function unzip(name: string, bytes: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  try {
    return unzipSync(bytes, {
      filter({ name: path, originalSize }) {
        if (!isEditable(path) || objectionTo(path.split(/[\\/]/)) || path.startsWith('/')) return false;
        total += originalSize;
        if (total > MAX_ZIP_BYTES || originalSize > MAX_FILE_BYTES) throw new Error(`${path} is too large`);
        return true;
      },
    });
  } catch (error) {
    throw new Error(`${name} cannot be unpacked: ${(error as Error).message}.`);
  }
}

/** They keep their names, since they may name one another. If one is taken, all go into a new folder. */
export async function addAndOpen(files: Record<string, string | Uint8Array>, newFolder?: string): Promise<string[]> {
  await refresh();
  const taken = new Set(listedPaths().map((path) => path.toLowerCase()));
  const clashes = Object.keys(files).some((path) => taken.has(path.toLowerCase()));
  const name = newFolder ?? (clashes ? 'imported' : undefined);
  const folder = name === undefined ? '' : freeName((suffix) => `${name}${suffix}/`);
  const placed = Object.fromEntries(Object.entries(files).map(([path, content]) => [folder + path, content]));
  await addFiles(placed);
  const paths = Object.keys(placed);
  await open(paths.find((path) => fileKind(path) === 'program') ?? paths[0] ?? '');
  announce(
    `Added ${paths.length === 1 ? paths[0] : counted(paths.length, 'file')}${folder && paths.length > 1 ? ` in ${folder}` : ''}`,
  );
  return paths;
}

export async function importFiles(): Promise<void> {
  const files: Record<string, Uint8Array> = {};
  const picked = await pickFiles('.tmc,.inc,.yaml,.yml,.zip', true);
  for (const file of picked) {
    if (/\.zip$/i.test(file.name)) Object.assign(files, unzip(file.name, await bytesOf(file, MAX_ZIP_BYTES)));
    else if (isEditable(file.name)) files[file.name] = await bytesOf(file, MAX_FILE_BYTES);
    else throw new Error(`Nothing was imported: the name of ${file.name} does not end in ${EDITABLE_ENDINGS}.`);
  }
  if (Object.keys(files).length > 0) await addAndOpen(files);
  else if (picked.length > 0) throw new Error(`The ZIP file has no file that ends in ${EDITABLE_ENDINGS}.`);
}
