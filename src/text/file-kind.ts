// The kinds of users' files, told apart by name. The workbench's page uses this too.
import { InputError } from './input-error.js';

type FileKind = 'program' | 'include' | 'rig' | 'test' | 'binary';

const ENDINGS: readonly (readonly [RegExp, FileKind])[] = [
  [/\.tmc$/i, 'program'],
  [/\.inc$/i, 'include'],
  [/\.rig\.ya?ml$/i, 'rig'],
  [/\.test\.ya?ml$/i, 'test'],
  [/\.bin$/i, 'binary'],
];

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
export const EDITABLE_ENDINGS = '.tmc, .inc, .rig.yaml or .test.yaml';

export function fileKind(path: string): FileKind | undefined {
  return ENDINGS.find(([ending]) => ending.test(path))?.[1];
}

export function isEditable(path: string): boolean {
  const kind = fileKind(path);
  return kind !== undefined && kind !== 'binary';
}

export function isSource(path: string): boolean {
  const kind = fileKind(path);
  return kind === 'program' || kind === 'include';
}

/** Other tools have files named `*.test.yaml` too. Ours names a program. */
export const isOurTestFile = (text: string): boolean => /(^|[{,]\s*)["']?program["']?\s*:/m.test(text);

const TITLES: Record<FileKind, string> = {
  program: 'a program',
  include: 'an include file',
  rig: 'a rig',
  test: 'a test file',
  binary: 'an assembled program',
};

const USES: Record<FileKind, string> = {
  program: 'run it with "tmcl run"',
  include: 'name it in an #include line',
  rig: 'give it with --rig',
  test: 'run it with "tmcl test"',
  binary: 'read it with "tmcl disasm"',
};

export const isYaml = (path: string): boolean => /\.ya?ml$/i.test(path);

/** Such as "a program"; undefined if the name does not tell. */
export function describeFile(path: string): string | undefined {
  const kind = fileKind(path);
  if (kind) return TITLES[kind];
  return isYaml(path) ? 'a rig or a test file' : undefined;
}

/**
 * For a file that could not be read as what was `wanted`: what its name shows it to be, if that is another kind.
 * A file that can be read is taken whatever its name.
 */
export function explainWrongKind(path: string, wanted: Exclude<FileKind, 'include'>): string | undefined {
  const kind = fileKind(path);
  const wantsYaml = wanted === 'rig' || wanted === 'test';
  const mayFit = kind && wanted !== 'program' ? kind === wanted : wantsYaml || !isYaml(path);
  if (mayFit) return undefined;
  return `${path} is the wrong kind of file: it is ${describeFile(path)}, not ${TITLES[wanted]}${kind ? `; ${USES[kind]}` : ''}`;
}

/** Has `read` read the file. If that fails because it is another kind of file, the error says so first. */
export function readAsKind<Result>(path: string, wanted: 'rig' | 'test' | 'binary', read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const explanation = explainWrongKind(path, wanted);
    if (!(error instanceof InputError && explanation)) throw error;
    throw new InputError(`${explanation}\n${error.message.split('\n')[0]}`, { cause: error });
  }
}
