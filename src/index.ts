// `tmcl-kit`: the part that runs anywhere. Whatever is exported here keeps working in every later release.

export type { Axis, CallOptions } from './host/axis.js';
export type { Clock } from './host/clock.js';
export {
  AbortError,
  AsciiModeError,
  BootLoaderError,
  ConnectError,
  ConnectionClosedError,
  DuplicateAddressError,
  HostError,
  MotionError,
  type MotionFailure,
  NoReplyError,
  OutcomeUnknownError,
  StatusError,
  StopError,
  VerifyError,
} from './host/errors.js';
export type { Anomaly } from './host/line/host-line.js';
export { Module, type ModuleOptions } from './host/module.js';
export type { MoveOptions } from './host/motion/move.js';
export type { WaitOptions } from './host/motion/wait.js';
export type { ReadOutOptions, UploadOptions } from './host/program-memory.js';
export { type SlcanOptions, slcanTransport } from './host/slcan-transport.js';
export type { Receiver, Transport } from './host/transport.js';
export type { PhysicalUnit, Position, Quantity, Speed, WritableParameterName } from './host/values.js';
export { type AssembleOptions, assemble } from './language/assemble.js';
export type { Assembly } from './language/assembly.js';
export { decodeBinary, encodeBinary } from './language/binary.js';
export { disassemble } from './language/disassemble.js';
export { type LintOptions, lint } from './language/lint/lint.js';
export { parseCommand } from './language/parse-command.js';
export type { ParameterName } from './profile/profile.js';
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
export type { EepromImage, Signal, Signals, UserFunction, Watch } from './twin/api.js';
export type { ReplyFaults } from './twin/lines/faults.js';
export type { Rig } from './twin/rig.js';
export { type Snapshot, Twin, type TwinOptions } from './twin/twin.js';
export type { Fault, World } from './twin/world.js';
