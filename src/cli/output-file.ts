// The one place that decides whether a command's output may replace a file.
import { realpathSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { decodeBinary } from '../language/binary.js';
import { readStart } from '../node/files.js';
import { AtomicFile } from '../node/write-file.js';
import { decodeText } from '../text/encoding.js';
import { describeFile, MAX_FILE_BYTES } from '../text/file-kind.js';
import { InputError } from '../text/input-error.js';
import { Failure } from './exit.js';

interface OutputKind {
  /** A file with one of these endings is taken for an earlier output, whatever it holds. */
  endings: readonly string[];
  /** Recognises an earlier output under any other name. */
  matches?(bytes: Uint8Array): boolean;
}

const textLike =
  (pattern: RegExp) =>
  (bytes: Uint8Array): boolean =>
    pattern.test(decodeText(bytes).text);

function isBinaryProgram(bytes: Uint8Array): boolean {
  try {
    return decodeBinary(bytes, '').length > 0;
  } catch {
    return false;
  }
}

/** Saved settings are source too. Once a person has added anything but settings and comments, they are a program. */
function isSavedSettings(bytes: Uint8Array): boolean {
  const [heading = '', ...lines] = decodeText(bytes).text.split('\n');
  const isSetting = (line: string): boolean => /^\s*($|\/\/|S[AG]P\s)/.test(line);
  return /^\/\/ Settings of a .*tmcl params restore/.test(heading) && lines.every(isSetting);
}

const KINDS = {
  binary: { endings: ['.bin'], matches: isBinaryProgram },
  listing: { endings: ['.lst'], matches: textLike(/^Addr +Op Ty Mo Value/) },
  settings: { endings: [], matches: isSavedSettings },
  log: { endings: ['.csv', '.log'], matches: textLike(/^(time,|\[\{"time":)/) },
  trace: { endings: ['.csv', '.vcd'] },
  plot: { endings: ['.svg'] },
  'JUnit report': { endings: ['.xml'], matches: textLike(/^<\?xml[^>]*>\s*<testsuites/) },
  'coverage report': { endings: ['.info', '.lcov'], matches: textLike(/^(TN|SF):/) },
} satisfies Record<string, OutputKind>;

export type OutputName = keyof typeof KINDS;

/** The file behind `path`, if writing there would lose something that is no earlier output of this kind. */
function fileAtRisk(path: string, { endings, matches }: OutputKind): string | undefined {
  let real: string;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size === 0) return undefined;
    real = realpathSync(path);
  } catch {
    // Nothing is there, or the write will fail and say why.
    return undefined;
  }
  const isOutput = endings.includes(extname(real).toLowerCase()) || matches?.(readStart(real, MAX_FILE_BYTES));
  return isOutput ? undefined : real;
}

/** Throws unless the file may be written. Call it before the work begins, since it may ask the person. */
export async function approveOutput(path: string, kind: OutputName, yes = false): Promise<void> {
  const atRisk = yes ? undefined : fileAtRisk(path, KINDS[kind]);
  if (atRisk === undefined) return;
  const risk = `writing the ${kind} would replace ${path}, which is ${describeFile(atRisk) ?? 'another kind of file'}`;
  const { ask, canAsk } = await import('./module/confirm.js');
  if (!canAsk()) throw new InputError(`${risk}. Nothing was changed; choose another name, or delete that file first`);
  if (!(await ask(`${risk}.\nReplace it?`))) throw new Failure('nothing was changed');
}

/** The file appears when it is committed. One that is not is removed when the process exits. */
export async function openOutput(path: string, kind: OutputName): Promise<AtomicFile> {
  await approveOutput(path, kind);
  return new AtomicFile(path);
}
