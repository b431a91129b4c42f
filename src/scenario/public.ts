// What this layer offers through `tmcl-kit`. It keeps working in every later release.

export type { ReplyFaults } from '../twin/lines/faults.js';
export { parseRig } from './rig-file.js';
export { type Conditions, TestBench, type TestBenchOptions } from './test-bench.js';
export { type FailureReport, TestFailure } from './testing/failure.js';
export type { TestResult } from './testing/run-test.js';
export { type TwinTransport, type TwinTransportOptions, twinTransport } from './twin-transport.js';
