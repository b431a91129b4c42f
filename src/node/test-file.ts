// Test files on disk. The files that one names are found relative to it.
import { dirname, isAbsolute, join } from 'node:path';
import { type RunOptions, runTests } from '../testing/run-file.js';
import type { TestResult } from '../testing/run-test.js';
import { TestFile } from '../testing/test-file.js';
import { decodeText } from '../text/encoding.js';
import { readAsKind } from '../text/file-kind.js';
import { readBytes } from './files.js';
import { readProgram } from './program-file.js';

export interface RunTestFileOptions extends RunOptions {
  /** @internal Reads every file in place of the disk. It may throw an InputError to refuse one. */
  read?: (path: string) => Uint8Array;
}

/** Takes either slash, since test files travel between Windows and Linux. */
function namedBy(testPath: string, name: string): string {
  return isAbsolute(name) ? name : join(dirname(testPath), name.replaceAll('\\', '/'));
}

/** Reads the file, but not yet its program or its rigs. Throws an InputError. */
export function openTestFile(path: string, read: (path: string) => Uint8Array = readBytes): TestFile {
  const { text } = decodeText(read(path));
  return readAsKind(
    path,
    'test',
    () =>
      new TestFile(text, path, {
        program: (name, folders) =>
          readProgram(namedBy(path, name), { includeDirs: folders.map((folder) => namedBy(path, folder)), read }),
        rig: (name) => ({ text: decodeText(read(namedBy(path, name))).text, file: namedBy(path, name) }),
      }),
  );
}

/**
 * Runs the tests of a `*.test.yaml`; `ok` if there is at least one and all pass. Throws an InputError if the file is
 * invalid or its program does not assemble.
 */
export function runTestFile(path: string, options: RunTestFileOptions = {}): { ok: boolean; tests: TestResult[] } {
  return runTests(openTestFile(path, options.read), options);
}
