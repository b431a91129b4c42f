// `tmcl-kit`: the part that runs anywhere. Whatever is exported here keeps working in every later release.
export * from './host/public.js';
export * from './language/public.js';
export type { ProgramStateName } from './protocol/control.js';
export type { Answer } from './protocol/frames.js';
export { formatInstruction, type Instruction, Opcode } from './protocol/instructions.js';
export type { Program } from './protocol/program.js';
export { Status } from './protocol/status.js';
export { parseRig } from './rig/rig-file.js';
export { type TwinTransport, type TwinTransportOptions, twinTransport } from './simulation/twin-transport.js';
export { type FailureReport, TestFailure } from './testing/failure.js';
export type { TestResult } from './testing/run-test.js';
export { type Conditions, TestBench, type TestBenchOptions } from './testing/test-bench.js';
export { type Diagnostic, formatDiagnostic, type Severity, type SourceLocation } from './text/diagnostic.js';
export { InputError } from './text/input-error.js';
export * from './twin/public.js';
