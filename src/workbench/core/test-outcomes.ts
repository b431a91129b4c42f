// The tests of one file, as the page shows them.
import { runTests } from '../../testing/run-file.js';
import { InputError } from '../../text/input-error.js';
import type { TestOutcome } from './messages.js';
import { type Folder, renamed } from './platform.js';

export function outcomesOf(folder: Folder, path: string): TestOutcome[] {
  const placeOf = ({ file = path, line = 1 }: { file?: string; line?: number }): TestOutcome['place'] =>
    renamed(folder, { file, line });
  try {
    const { tests } = runTests(folder.openTestFile(folder.fullPath(path), (file) => folder.bytes(file)));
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
