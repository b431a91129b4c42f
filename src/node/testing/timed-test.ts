// Running one test and timing it, the same on the main thread and in a worker.
import { type Counts, countExecution } from '../../testing/coverage.js';
import type { TimedResult } from '../../testing/junit.js';
import { runTest } from '../../testing/run-test.js';
import type { Test } from '../../testing/steps.js';

export interface Outcome extends TimedResult {
  counts?: Counts;
}

export function runTimed(test: Test, withCoverage: boolean): Outcome {
  const startMs = performance.now();
  const { counts, executed } = withCoverage ? countExecution(test.program) : {};
  const result = runTest(test, { executed });
  return { result, counts, wallSeconds: (performance.now() - startMs) / 1000 };
}
