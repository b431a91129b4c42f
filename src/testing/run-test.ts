// One test, from a new twin to its result.
import { US_PER_SECOND } from '../text/time.js';
import { type FailureReport, TestFailure } from './failure.js';
import { type Instruments, StepRunner, toEnd } from './step-runner.js';
import type { Test } from './steps.js';

export interface TestResult {
  name: string;
  /** Where the test, or its row of a table of cases, is written. */
  file: string;
  line: number;
  ok: boolean;
  /** The virtual time that it covered, in seconds. */
  time: number;
  failure?: FailureReport;
}

export function runTest(test: Test, instruments?: Instruments): TestResult {
  return toEnd(runInSlices(test, instruments));
}

/** Pauses after each advance of the twin. */
export function* runInSlices(test: Test, instruments?: Instruments): Generator<void, TestResult> {
  const runner = new StepRunner(test, instruments);
  const identity = { name: test.name, file: test.location.file, line: test.location.line };
  try {
    for (const step of test.steps) yield* runner.inSlices(step);
    return { ...identity, ok: true, time: runner.twin.nowUs / US_PER_SECOND };
  } catch (error) {
    if (!(error instanceof TestFailure)) throw error;
    return { ...identity, ok: false, time: error.report.time, failure: error.report };
  }
}
