// A program file of either kind: source, or the vendor's `.bin`.
import { fileKind } from '../text/file-kind.js';
import { type AssembleOptions, assemble } from './assemble.js';
import type { Assembly } from './assembly.js';
import { decodeBinary } from './binary.js';
import { withModuleWarnings } from './module-checks.js';

/** The name tells the kind. Throws an InputError for a damaged `.bin`. */
export function assembleFile(content: Uint8Array, options: AssembleOptions & { file: string }): Assembly {
  const { file, module } = options;
  if (fileKind(file) !== 'binary') return assemble(content, options);
  const instructions = decodeBinary(content, file);
  const unnamed = { locations: [], labels: new Map(), constants: new Map() };
  return withModuleWarnings({ ok: true, diagnostics: [], files: [file], instructions, ...unnamed }, { module });
}
