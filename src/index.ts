// `tmcl-kit`: the part that runs anywhere. Whatever is exported here keeps working in every later release.
export * from './host/public.js';
export * from './language/public.js';
export type { ProgramStateName } from './protocol/control.js';
export type { Answer } from './protocol/frames.js';
export { formatInstruction, type Instruction, Opcode } from './protocol/instructions.js';
export type { Program } from './protocol/program.js';
export { Status } from './protocol/status.js';
export * from './scenario/public.js';
export { type Diagnostic, formatDiagnostic, type Severity, type SourceLocation } from './text/diagnostic.js';
export { InputError } from './text/input-error.js';
export * from './twin/public.js';
