// Which files are open in the editor, and which one is in front.
import { Cell } from './cell.js';
import { folder, setup } from './connection.js';
import {
  documents,
  folderKey,
  forgetFolder,
  isUnsaved,
  load,
  lookAtFolder,
  pathsWithDrafts,
  revert,
  save,
} from './documents.js';
import { pane, panelMaximised } from './layout.js';
import { ask } from './notices.js';
import { recall, remember } from './storage.js';

const REFRESH_MS = 2000;

interface Tabs {
  paths: readonly string[];
  front?: string;
}

interface Spot {
  line: number;
  column?: number;
  /** Puts the cursor there too. */
  focus: boolean;
  /** Scrolls only if the line is below the middle of the editor, and then to the top. */
  atTop?: boolean;
}

export const tabs = new Cell<Tabs>({ paths: [] });
/** Where the editor should scroll to. */
export const spot = new Cell<(Spot & { path: string }) | undefined>(undefined);

/** Settles once the tabs of the present folder are open again. */
export const restored = new Cell<Promise<void> | undefined>(undefined);

let isRestored = false;

export async function open(path: string, at?: Spot): Promise<void> {
  await load(path);
  const { paths } = tabs.value;
  tabs.value = { paths: paths.includes(path) ? paths : [...paths, path], front: path };
  if (at?.focus !== false) [panelMaximised.value, pane.value] = [false, 'Editor'];
  if (at) spot.value = { ...at, path };
}

function keepTabs(kept: (path: string) => boolean): void {
  const { paths, front } = tabs.value;
  const left = paths.filter(kept);
  if (left.length < paths.length) tabs.value = { paths: left, front: front && kept(front) ? front : left.at(-1) };
}

export async function close(path: string): Promise<void> {
  if (isUnsaved(documents.value.get(path))) {
    const text = `${path} has changes that are not saved.`;
    const response = await ask({ title: 'Save before closing?', text, choices: ['Discard', 'Save'] });
    if (response?.choice === 'Discard') revert(path);
    else if (!response || !(await save(path))) return;
  }
  keepTabs((other) => other !== path);
}

/** Opens what was open before, and whatever has unsaved text. */
async function restore(): Promise<void> {
  const before = recall<Tabs>(folderKey('tabs'));
  const opening = setup.value?.opening;
  const wanted = new Set([...(before?.paths.length ? before.paths : opening ? [opening] : []), ...pathsWithDrafts()]);
  await Promise.allSettled([...wanted].map(load));
  const paths = [...wanted].filter((path) => documents.value.has(path));
  tabs.value = { paths, front: paths.find((path) => path === before?.front) ?? paths[0] };
  isRestored = true;
}

tabs.follow(() => isRestored && remember(folderKey('tabs'), tabs.value));
documents.follow(() => keepTabs((path) => documents.value.has(path)));

folder.follow(() => {
  isRestored = false;
  tabs.value = { paths: [] };
  forgetFolder();
  restored.value = lookAtFolder().then(restore);
});

setInterval(() => document.hidden || !isRestored || lookAtFolder(), REFRESH_MS);
