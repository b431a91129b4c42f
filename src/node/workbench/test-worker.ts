// A worker thread that runs test files, so that the server stays free to answer Stop.
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../text/input-error.js';
import { runTestFile } from '../test-file.js';
import { Folder } from './folder.js';
import type { TestOutcome } from './messages.js';

const folder = new Folder(workerData);

function outcomesOf(path: string): TestOutcome[] {
  const placeOf = ({ file = path, line = 1 }: { file?: string; line?: number }): TestOutcome['place'] =>
    folder.renamed({ file, line });
  try {
    const { tests } = runTestFile(join(folder.root, path), { read: (file) => folder.bytes(file) });
    return tests.map(({ name, ok, time, failure, ...test }) => ({
      name,
      passed: ok,
      seconds: time,
      message: failure && folder.shorten(failure.message),
      // The first line says the message again.
      details: failure && folder.shorten(failure.text).replace(/^.*\n/, ''),
      place: placeOf(failure?.line === undefined ? test : failure),
    }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const errors = error.diagnostics.filter(({ severity }) => severity === 'error');
    return (errors.length > 0 ? errors : [{ message: error.message, line: 1 }]).map((mistake) => ({
      name: 'The tests cannot be run',
      passed: false,
      message: folder.shorten(mistake.message),
      place: placeOf(mistake),
    }));
  }
}

parentPort?.on('message', (path: string) => parentPort?.postMessage(outcomesOf(path)));
