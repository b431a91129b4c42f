// The mistakes in the file in front, and the assembly on which the editor's help is based.
import { assemble } from '../../../language/assemble.js';
import type { Assembly } from '../../../language/assembly.js';
import { lint } from '../../../language/lint/lint.js';
import { includesFrom } from '../../../language/service/includes.js';
import { explainQuantities } from '../../../language/service/quantities.js';
import { stockInclude } from '../../../language/stock-includes.js';
import { chooseModule } from '../../../profile/module-choice.js';
import type { Profile } from '../../../profile/profile.js';
import { clip, type Diagnostic } from '../../../text/diagnostic.js';
import { fileKind, isSource } from '../../../text/file-kind.js';
import { InputError } from '../../../text/input-error.js';
import { axisRigOf, type Rig } from '../../../twin/rig.js';
import type { Machine } from '../../core/messages.js';
import { Cell } from './cell.js';
import { request, setup, targetKey } from './connection.js';
import { documents, drafts, listing, load } from './documents.js';
import { followMachine, machineProblems, machines, readMachine } from './machine.js';
import { profile } from './module.js';
import { complain } from './notices.js';
import { tabs } from './tabs.js';

const TYPING_PAUSE_MS = 200;

/** The program that Run would download: the one in front, or the one that includes the file in front. */
export const mainPath = new Cell<string | undefined>(undefined);
export const problems = new Cell<readonly Diagnostic[]>([]);

const machineOf = ({ files }: Assembly): Machine | undefined => machines.value.get(files[0] ?? '');
const moduleOf = (assembly: Assembly): string | undefined => machineOf(assembly)?.module;

/** The machine that the program would run on. */
export const rigOf = (assembly: Assembly): Rig =>
  (setup.value?.keepsRig ? setup.value.rig : machineOf(assembly)?.rig) ?? {};

export const profileOf = (assembly: Assembly): Profile => chooseModule(moduleOf(assembly), assembly).profile;

function assembleHeld(path: string): Assembly {
  // A file that is not loaded yet stands in as empty, which is enough to learn that it is needed.
  const texts = new Map(listing.value.files.map((file) => [file.path, '']));
  for (const [name, { text }] of documents.value) texts.set(name, text);
  const find = includesFrom(texts);
  return assemble(texts.get(path) ?? '', {
    file: path,
    include(name, from) {
      const found = find(name, from);
      if (found || stockInclude(name)) return found;
      throw new InputError(`"${clip(name, 200)}" is not among the .tmc and .inc files in the workbench's folder`);
    },
  });
}

/** The assembly in which this file takes part. An included file means little without the program around it. */
export function assemblyFor(path: string): Assembly {
  const programs = tabs.value.paths.filter((other) => fileKind(other) === 'program');
  for (const main of new Set([mainPath.value, setup.value?.program?.path, ...programs])) {
    const assembly = main && main !== path && documents.value.has(main) ? assembleHeld(main) : undefined;
    if (assembly?.files.includes(path)) return assembly;
  }
  return assembleHeld(path);
}

/** Every program in the folder, with all its includes loaded. */
export async function allPrograms(): Promise<Assembly[]> {
  const sources = listing.value.files.map(({ path }) => path).filter(isSource);
  // One by one, since the core takes only so many requests at a time. A file that cannot be read names nothing.
  for (const path of sources) await load(path).catch(() => {});
  return [...documents.value.keys()].filter((path) => fileKind(path) === 'program').map(assembleHeld);
}

/** For direct commands, which may use the program's names. */
export function mainAssembly(): Assembly {
  return mainPath.value === undefined ? assemble('') : assembleHeld(mainPath.value);
}

function chooseMain(): Assembly | undefined {
  const { front } = tabs.value;
  const assembly = front !== undefined && isSource(front) ? assemblyFor(front) : undefined;
  const main = assembly?.files[0];
  if (main !== undefined && fileKind(main) === 'program') mainPath.value = main;
  else if (!documents.value.has(mainPath.value ?? '')) mainPath.value = undefined;
  return assembly;
}

/** Where a program has a quantity such as `5mm`, the finding says which number is meant. */
export function withNumbers(assembly: Assembly, found: readonly Diagnostic[]): Diagnostic[] {
  return explainQuantities(profileOf(assembly), assembly, found, (axis) => axisRigOf(rigOf(assembly), axis).leadMm);
}

/** The machine shown is that of the rig file in front, or else that of the main program. */
async function lookAtMachine(): Promise<void> {
  const { front = '' } = tabs.value;
  const paths = [mainPath.value, fileKind(front) === 'rig' ? front : undefined].filter((path) => path !== undefined);
  for (const path of paths) await readMachine(path);
  await followMachine(paths.at(-1) ?? '', mainPath.value).catch(complain);
}

async function findProblems(): Promise<readonly Diagnostic[]> {
  const assembly = chooseMain();
  const missing = assembly?.files.filter((path) => !documents.value.has(path)) ?? [];
  if (missing.length > 0) return Promise.all(missing.map(load)).then(findProblems);
  await lookAtMachine();
  if (!assembly) {
    const path = tabs.value.front ?? '';
    const text = documents.value.get(path)?.text;
    return text === undefined ? [] : request('check', { path, text, drafts: drafts() });
  }
  const [path = ''] = assembly.files;
  if (path !== mainPath.value) await readMachine(path);
  return [...withNumbers(assembly, lint(assembly, { module: moduleOf(assembly) })), ...machineProblems(assembly)];
}

let timer: ReturnType<typeof setTimeout> | undefined;

function analyseAfter(delayMs: number): void {
  clearTimeout(timer);
  const started = setTimeout(async () => {
    // Without the server, the last findings stay.
    const found = await findProblems().catch(() => problems.value);
    if (timer === started) problems.value = found;
  }, delayMs);
  timer = started;
}

tabs.follow(() => {
  chooseMain();
  analyseAfter(0);
});
documents.follow(() => analyseAfter(TYPING_PAUSE_MS));
listing.follow(() => analyseAfter(TYPING_PAUSE_MS));
profile.follow(() => analyseAfter(0));
targetKey.follow(() => analyseAfter(0));
