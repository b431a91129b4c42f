// The breakpoints, and the line that the program is at.
import type { Breakpoint, Place } from '../../../debugger/breakpoints.js';
import { mapLines } from '../../../debugger/line-map.js';
import type { LoadedProgram } from '../../core/messages.js';
import { Cell } from './cell.js';
import { folder, request, setup, socketState } from './connection.js';
import { documents, folderKey } from './documents.js';
import { live } from './module.js';
import { complain } from './notices.js';
import { followOtherTabs, recall, remember } from './storage.js';
import { open } from './tabs.js';

/** By the lines in the editor. */
export const breakpoints = new Cell<readonly Breakpoint[]>([]);
export const currentPlace = new Cell<Place | undefined>(undefined);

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

function keepBreakpoints(all: readonly Breakpoint[]): void {
  breakpoints.value = all;
  remember(folderKey('breakpoints'), all);
  sendBreakpoints();
}

/** A condition stays with its breakpoint, also when an edit moves them all to other lines. */
export function setBreakpoints(file: string, lines: readonly number[]): void {
  const before = breakpoints.value.filter((place) => place.file === file);
  if (String(before.map(({ line }) => line)) === String(lines)) return;
  const earlier = (line: number, index: number): Breakpoint | undefined =>
    before.length === lines.length ? before[index] : before.find((place) => place.line === line);
  keepBreakpoints([
    ...breakpoints.value.filter((place) => place.file !== file),
    ...lines.map((line, index) => ({ ...earlier(line, index), file, line })),
  ]);
}

/** Without `changed`, it is removed. */
export function changeBreakpoint(breakpoint: Breakpoint, changed?: Breakpoint): void {
  keepBreakpoints(breakpoints.value.flatMap((other) => (other === breakpoint ? (changed ?? []) : other)));
}

/** Without `to`, they are removed. */
export function moveBreakpoints(file: string, to?: string): void {
  keepBreakpoints(breakpoints.value.flatMap((one) => (one.file !== file ? one : to ? { ...one, file: to } : [])));
}

function recallBreakpoints(): void {
  breakpoints.value = recall<Breakpoint[]>(folderKey('breakpoints')) ?? breakpoints.value;
}

let changedWithoutLink = false;

/** Only after a change: a page that just looks on must not take away the breakpoints of another. */
export function sendBreakpoints(): void {
  const { program, target } = setup.value ?? {};
  changedWithoutLink = socketState.value !== 'open';
  if (changedWithoutLink || target?.kind !== 'twin' || !program) return;
  const inDownloadedText = breakpoints.value.flatMap(({ file, line: edited, condition }) => {
    const downloaded = sourceOf(file, program);
    if (downloaded === undefined) return [];
    const line = mapLines(documents.value.get(file)?.text ?? downloaded, downloaded)(edited);
    return line === undefined ? [] : [{ file, line, condition }];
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
folder.follow(() => {
  breakpoints.value = recall<Breakpoint[]>(folderKey('breakpoints')) ?? [];
});
socketState.follow(() => {
  if (socketState.value !== 'open') return;
  recallBreakpoints();
  if (changedWithoutLink) sendBreakpoints();
});
followOtherTabs((key) => key === folderKey('breakpoints') && recallBreakpoints());
