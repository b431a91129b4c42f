// The files that the workbench deals in, told apart by name. The page uses this too.

type FileKind = 'program' | 'include' | 'rig' | 'test' | 'binary';

const ENDINGS: readonly (readonly [RegExp, FileKind])[] = [
  [/\.tmc$/i, 'program'],
  [/\.inc$/i, 'include'],
  [/\.rig\.ya?ml$/i, 'rig'],
  [/\.test\.ya?ml$/i, 'test'],
  [/\.bin$/i, 'binary'],
];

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
