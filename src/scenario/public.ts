// What this layer offers through `tmcl-kit`. It keeps working in every later release.
export { parseRig } from './rig-file.js';
export { type Conditions, TestBench, type TestBenchOptions } from './test-bench.js';
export { type FailureReport, TestFailure } from './testing/failure.js';
export type { TestResult } from './testing/run-test.js';
export { twinTransport } from './twin-transport.js';
