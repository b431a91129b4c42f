// Which files are open in the editor, and which one is in front.
import { EDITABLE_ENDINGS, fileKind } from '../../../text/file-kind.js';
import { Cell } from './cell.js';
import { request, setup, socketState } from './connection.js';
import {
  documents,
  folderKey,
  isUnsaved,
  load,
  lookAtFolder,
  pathsWithDrafts,
  refresh,
  revert,
  save,
} from './documents.js';
import { panelMaximised } from './layout.js';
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

export async function open(path: string, at?: Spot): Promise<void> {
  await load(path);
  const { paths } = tabs.value;
  tabs.value = { paths: paths.includes(path) ? paths : [...paths, path], front: path };
  if (at?.focus !== false) panelMaximised.value = false;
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

function template(path: string): string {
  const stem = path.replace(/^.*\//, '').replace(/\.test\.ya?ml$/i, '');
  switch (fileKind(path)) {
    case 'program':
      return '        MVP REL, 0, 12800       // one turn\n        WAIT POS, 0, 0\n        STOP\n';
    case 'rig':
      return 'lead: 5mm\nstart: 20mm\nswitches: { left: 0mm, right: 100mm }\nhardStops: { left: -5mm, right: 105mm }\n';
    case 'test':
      return `program: ${JSON.stringify(`${stem}.tmc`)}\ntests:\n  - name: comes to rest\n    steps:\n      - wait: 5s\n      - expect: { speed: 0 }\n`;
    default:
      return '';
  }
}

export async function create(): Promise<void> {
  const response = await ask({
    title: 'New file',
    text: `The name ends in ${EDITABLE_ENDINGS}, and may start with a folder.`,
    field: { label: 'File name', initial: 'untitled.tmc' },
    choices: ['Create'],
  });
  if (!response) return;
  const typed = response.text.trim().replaceAll('\\', '/').replace(/^\.\//, '');
  const path = /\.[^/]*$/.test(typed) ? typed : `${typed}.tmc`;
  const { conflict } = await request('save', { path, text: template(path), basedOn: null });
  if (conflict) throw new Error(`${path} is there already.`);
  await refresh();
  await open(path, { line: 1, focus: true });
}

/** Opens what was open before, and whatever has unsaved text. */
async function restore(): Promise<void> {
  const before = recall<Tabs>(folderKey('tabs'));
  const opening = setup.value?.opening;
  const wanted = new Set([...(before?.paths.length ? before.paths : opening ? [opening] : []), ...pathsWithDrafts()]);
  await Promise.allSettled([...wanted].map(load));
  const paths = [...wanted].filter((path) => documents.value.has(path));
  tabs.value = { paths, front: paths.find((path) => path === before?.front) ?? paths[0] };
  tabs.follow(() => remember(folderKey('tabs'), tabs.value));
  documents.follow(() => keepTabs((path) => documents.value.has(path)));
}

const endWait = socketState.follow(() => {
  if (socketState.value !== 'open') return;
  endWait();
  void lookAtFolder().then(restore);
  setInterval(() => document.hidden || lookAtFolder(), REFRESH_MS);
});
