// Adding, renaming, duplicating and deleting files. None of these replaces a file.
import { fileKind, isEditable } from '../../../text/file-kind.js';
import { fromBase64, toBase64 } from '../../core/base64.js';
import { TextRow } from '../parts/form-row.js';
import { request } from '../state/connection.js';
import { moveBreakpoints } from '../state/debugging.js';
import { documents, edit, forget, isUnsaved, listing, load, refresh, save } from '../state/documents.js';
import { announce, ask } from '../state/notices.js';
import { open } from '../state/tabs.js';
import { asTyped, endingOf, stemOf } from './paths.js';
import { leavesReferences, withRenamed } from './references.js';

/** In a larger folder, only the open files are searched for the old name. */
const MAX_SEARCHED_FILES = 200;

export const listedPaths = (): string[] => listing.value.files.map(({ path }) => path);

const create = (path: string, bytes: Uint8Array): Promise<boolean> =>
  request('create', { path, base64: toBase64(bytes) });

/** The first of `make('')`, `make('-2')` and so on that begins the name of no file. */
export function freeName(make: (suffix: string) => string): string {
  const taken = listedPaths().map((path) => path.toLowerCase());
  for (let count = 1; ; count++) {
    const name = make(count === 1 ? '' : `-${count}`);
    if (!taken.some((path) => path.startsWith(name.toLowerCase()))) return name;
  }
}

const freePath = (path: string): string => freeName((suffix) => stemOf(path) + suffix + endingOf(path));

/** Throws if one of the names is taken. */
export async function addFiles(files: Record<string, string | Uint8Array>): Promise<void> {
  await refresh();
  const taken = listedPaths().find((path) =>
    Object.keys(files).some((name) => name.toLowerCase() === path.toLowerCase()),
  );
  if (taken !== undefined) throw new Error(`${taken} is there already. Choose another name.`);
  try {
    for (const [path, content] of Object.entries(files)) {
      const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      if (!(await create(path, bytes))) throw new Error(`${path} is there already. Choose another name.`);
    }
  } finally {
    await refresh();
  }
}

/** Gives the name that it got, which has a number added if the wanted one is taken. */
export async function addFile(wanted: string, bytes: Uint8Array): Promise<string> {
  await refresh();
  const path = freePath(wanted);
  await addFiles({ [path]: bytes });
  return path;
}

export const storedBytes = async (path: string): Promise<Uint8Array> =>
  fromBase64(await request('readBytes', { path }));

/** Asks for a name, and has `use` take the file there. Unsaved text goes along, and stays unsaved. */
async function copyOrMove(
  path: string,
  title: string,
  text: string,
  initial: string,
  use: (to: string) => Promise<void>,
): Promise<void> {
  const held = documents.value.get(path);
  await ask({
    title: `${title} ${path}`,
    text,
    Fields: () => <TextRow label="New name" name="name" initial={initial} required />,
    choices: [title],
    async act({ values }) {
      const typed = asTyped(values.name);
      const to = isEditable(typed) ? typed : typed + endingOf(path);
      if (fileKind(to) !== fileKind(path)) throw new Error(`The name must still end in ${endingOf(path)}.`);
      await use(to);
      await open(to);
      if (held && isUnsaved(held)) edit(to, held.text);
      if (leavesReferences(held?.text ?? '', path, to))
        announce(`${to} is in another folder. Check the files that it names.`);
    },
  });
}

async function renameInOthers(from: string, to: string): Promise<void> {
  const paths = listedPaths();
  if (paths.length <= MAX_SEARCHED_FILES) await Promise.allSettled(paths.map(load));
  for (const [path, held] of documents.value) {
    const text = withRenamed(path, held.text, from, to);
    if (text === held.text) continue;
    edit(path, text);
    if (!isUnsaved(held)) await save(path);
  }
}

export function rename(path: string): Promise<void> {
  return copyOrMove(path, 'Rename', 'Files that name this one get the new name too.', path, async (to) => {
    if (to === path) return;
    if (!(await request('rename', { path, to }))) throw new Error(`${to} is there already. Choose another name.`);
    forget(path);
    moveBreakpoints(path, to);
    await refresh();
    await renameInOthers(path, to);
  });
}

export function duplicate(path: string): Promise<void> {
  return copyOrMove(path, 'Duplicate', 'The copy gets this name.', freePath(path), async (to) =>
    addFiles({ [to]: await storedBytes(path) }),
  );
}

export async function remove(path: string): Promise<void> {
  await ask({
    title: `Delete ${path}?`,
    text: 'This cannot be undone. The file does not go to the recycle bin.',
    choices: ['Delete'],
    async act() {
      if (listedPaths().includes(path)) await request('remove', { path });
      forget(path);
      moveBreakpoints(path);
      await refresh();
    },
  });
}
