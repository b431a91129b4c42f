// Running one test and timing it, the same on the main thread and in a worker.
import { emptyCounts } from '../../testing/coverage.js';
import type { TimedResult } from '../../testing/junit.js';
import { runTest } from '../../testing/run-test.js';
import type { Test } from '../../testing/steps.js';
import type { ExecutionCounts } from '../../twin/api.js';

export interface Outcome extends TimedResult {
  counts?: ExecutionCounts;
}

export function runTimed(test: Test, withCoverage: boolean): Outcome {
  const startMs = performance.now();
  const counts = withCoverage ? emptyCounts(test.program) : undefined;
  const result = runTest(test, { counts });
  return { result, counts, wallSeconds: (performance.now() - startMs) / 1000 };
}
