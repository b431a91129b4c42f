// For tests that pass years in a polling loop. If the passes were executed, such a test would hang instead of failing.
import { onTestFinished } from 'vitest';
import { FastPath } from '../../src/twin/firmware/fast-path.js';

const LIMIT = 20e6;

export function limitExecutedInstructions() {
  const { run } = FastPath.prototype;
  let executed = 0;
  FastPath.prototype.run = function (count) {
    const done = run.call(this, count);
    executed += done;
    if (executed > LIMIT) throw new Error('the passes of a polling loop are executed, and not skipped');
    return done;
  };
  onTestFinished(() => {
    FastPath.prototype.run = run;
  });
}
