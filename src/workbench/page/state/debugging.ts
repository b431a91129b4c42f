// Running a program, its breakpoints, and the line that it is at.
import type { Place } from '../../../debugger/breakpoints.js';
import { mapLines } from '../../../debugger/line-map.js';
import type { LoadedProgram } from '../../core/messages.js';
import { mainPath, problems } from './analysis.js';
import { Cell } from './cell.js';
import { Refusal, request, setup, socketState } from './connection.js';
import { documents, drafts, folderKey } from './documents.js';
import { panel } from './layout.js';
import { live } from './module.js';
import { ask, complain, notice } from './notices.js';
import { followOtherTabs, recall, remember } from './storage.js';
import { open, spot } from './tabs.js';

/** By the lines in the editor. */
export const breakpoints = new Cell<readonly Place[]>([]);
export const currentPlace = new Cell<Place | undefined>(undefined);
export const downloading = new Cell(false);

let mayOverwriteProgram = false;

const sourceOf = (file: string, program?: LoadedProgram): string | undefined =>
  program?.sources.find(([path]) => path === file)?.[1];

/** Where the instruction at this address now stands in the editor. */
export function placeOf(address: number): Place | undefined {
  const program = setup.value?.program;
  const place = program?.places[address];
  if (!place) return undefined;
  const downloaded = sourceOf(place.file, program) ?? '';
  const line = mapLines(downloaded, documents.value.get(place.file)?.text ?? downloaded)(place.line);
  return line === undefined ? undefined : { file: place.file, line };
}

/** Whether this file is part of the program in the module, and has changed since. */
export function isEditedSinceDownload(file: string): boolean {
  const downloaded = sourceOf(file, setup.value?.program);
  return downloaded !== undefined && downloaded !== documents.value.get(file)?.text;
}

/** Scrolls past the opening comments and constants, so that the running line can be seen. */
function showStart(): void {
  const first = placeOf(0);
  if (first) spot.value = { path: first.file, line: first.line, focus: false, atTop: true };
}

export async function run(paused: boolean): Promise<void> {
  const path = mainPath.value;
  const target = setup.value?.target;
  if (path === undefined) throw new Error('Open a program to run it.');
  if (target?.kind === 'real' && !mayOverwriteProgram) {
    const text = `This stops the module on ${target.port} and replaces the program in its EEPROM with ${path}. The motor may then move.`;
    if (!(await ask({ title: 'Download to the real module?', text, choices: ['Download'] }))) return;
    mayOverwriteProgram = true;
  }
  notice.value = undefined;
  downloading.value = true;
  try {
    await request('run', { path, drafts: drafts(), breakpoints: [...breakpoints.value], paused });
    showStart();
  } catch (error) {
    if (!(error instanceof Refusal) || error.diagnostics.length === 0) throw error;
    problems.value = error.diagnostics;
    panel.value = 'Problems';
    throw new Error(`${path} was not downloaded: mend the errors first.`);
  } finally {
    downloading.value = false;
  }
}

export function setBreakpoints(file: string, lines: readonly number[]): void {
  const before = breakpoints.value.filter((place) => place.file === file).map((place) => place.line);
  if (String(before) === String(lines)) return;
  breakpoints.value = [
    ...breakpoints.value.filter((place) => place.file !== file),
    ...lines.map((line) => ({ file, line })),
  ];
  remember(folderKey('breakpoints'), breakpoints.value);
  sendBreakpoints();
}

function recallBreakpoints(): void {
  breakpoints.value = recall<Place[]>(folderKey('breakpoints')) ?? breakpoints.value;
}

let changedWithoutLink = false;

/** Only after a change: a page that just looks on must not take away the breakpoints of another. */
function sendBreakpoints(): void {
  const { program, target } = setup.value ?? {};
  changedWithoutLink = socketState.value !== 'open';
  if (changedWithoutLink || target?.kind !== 'twin' || !program) return;
  const inDownloadedText = breakpoints.value.flatMap(({ file, line: edited }) => {
    const downloaded = sourceOf(file, program);
    if (downloaded === undefined) return [];
    const line = mapLines(documents.value.get(file)?.text ?? downloaded, downloaded)(edited);
    return line === undefined ? [] : [{ file, line }];
  });
  request('setBreakpoints', { breakpoints: inDownloadedText }).catch(complain);
}

let followed = '';

/** Marks the current line, and brings it into view wherever the program has paused. */
function followProgram(): void {
  const now = live.value;
  const place = now && now.state !== 'stopped' ? placeOf(now.signals.pc) : undefined;
  if (place?.file !== currentPlace.value?.file || place?.line !== currentPlace.value?.line) currentPlace.value = place;
  const pausedAt = now?.state === 'paused' ? `${now.signals.pc} ${now.twin ? now.timeUs : ''}` : '';
  if (place && pausedAt !== '' && pausedAt !== followed)
    open(place.file, { line: place.line, focus: false }).catch(complain);
  followed = pausedAt;
}

live.follow(followProgram);
socketState.follow(() => {
  if (socketState.value !== 'open') return;
  recallBreakpoints();
  if (changedWithoutLink) sendBreakpoints();
});
followOtherTabs((key) => key === folderKey('breakpoints') && recallBreakpoints());
