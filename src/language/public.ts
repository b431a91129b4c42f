// What the package exports of the language.
export { type AssembleOptions, assemble } from './assemble.js';
export type { Assembly } from './assembly.js';
export { decodeBinary, encodeBinary } from './binary.js';
export { disassemble } from './disassemble.js';
export { type LintOptions, lint } from './lint/lint.js';
export { parseCommand } from './parse-command.js';
