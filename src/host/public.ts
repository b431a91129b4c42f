// The host library's share of the package's exports.
export type { ParameterName } from '../profile/profile.js';
export type { Clock } from './clock.js';
export {
  AbortError,
  AsciiModeError,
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
} from './errors.js';
export type { Anomaly } from './line/host-line.js';
export { type CallOptions, Module, type ModuleOptions } from './module.js';
export type { MoveOptions } from './motion/move.js';
export type { WaitOptions } from './motion/wait.js';
export type { ReadOutOptions, UploadOptions } from './program-memory.js';
export { type SlcanOptions, slcanTransport } from './slcan-transport.js';
export type { Receiver, Transport } from './transport.js';
export type { PhysicalUnit, Position, Quantity, Speed, WritableParameterName } from './values.js';
