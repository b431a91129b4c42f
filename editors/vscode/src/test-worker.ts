// The thread that reads and runs test files. Ending it cancels a run.
import { existsSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { readText } from '../../../src/node/files.js';
import { openTestFile } from '../../../src/node/test-file.js';
import { runTimed } from '../../../src/node/testing/timed-test.js';
import type { Test } from '../../../src/testing/steps.js';
import { isOurTestFile } from '../../../src/text/file-kind.js';
import { InputError } from '../../../src/text/input-error.js';
import type { FileJob, TestMessage } from './test-messages.js';

const post = (message: TestMessage): void => parentPort?.postMessage(message);

/** By an id that stays the same when other tests are added. Undefined if this is no test file of ours. */
function testsIn(path: string): Map<string, Test> | undefined {
  if (!existsSync(path) || !isOurTestFile(readText(path))) return undefined;
  const file = openTestFile(path);
  const assembly = file.assemble();
  if (!assembly.ok) throw new InputError(assembly.diagnostics);
  const counts = new Map<string, number>();
  return new Map(
    file.tests(assembly).map((test) => {
      counts.set(test.name, (counts.get(test.name) ?? 0) + 1);
      return [`${counts.get(test.name)} ${JSON.stringify(test.name)}`, test];
    }),
  );
}

function work({ path, only, except = [] }: FileJob): void {
  const tests = testsIn(path);
  if (!tests) {
    post({ kind: 'absent', path });
    return;
  }
  post({
    kind: 'listed',
    path,
    tests: Array.from(tests, ([id, { name, location }]) => ({ id, name, line: location.line })),
  });
  for (const [id, test] of tests) {
    if ((only && !only.includes(id)) || except.includes(id)) continue;
    post({ kind: 'started', path, id });
    const { result, wallSeconds } = runTimed(test, { withCoverage: false });
    post({ kind: 'ended', path, id, result, wallSeconds });
  }
}

for (const job of workerData as FileJob[]) {
  try {
    work(job);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const errors = error.diagnostics.filter(({ severity }) => severity === 'error');
    post({ kind: 'broken', path: job.path, errors: errors.length > 0 ? errors : [{ message: error.message }] });
  }
}
