// Source text to a program.
import { type Instruction, instruction, Opcode } from '../protocol/instructions.js';
import type { Assembly, ModuleChoice } from './assembly.js';
import type { FindInclude } from './expand.js';
import { withModuleWarnings } from './module-checks.js';
import type { Definition, Symbols } from './symbols.js';
import { locate } from './syntax/problems.js';
import { translate } from './translate.js';

export type { Assembly };

export interface AssembleOptions extends ModuleChoice {
  /** The source's name, for messages and as the `from` of `include`. Default: `program.tmc`. */
  file?: string;
  /** Without it, only the built-in `TMCLParam.tmc` and `Interrupts.inc` can be included. */
  include?: FindInclude;
  /** Whether to append a STOP unless the last instruction is one, as the vendor's IDE does. Default: true. */
  closingStop?: boolean;
}

function valuesOf(symbols: Symbols, wanted: Definition['kind']): Map<string, number> {
  const values = new Map<string, number>();
  for (const { kind, name, value } of symbols.values()) {
    if (kind === wanted && value !== undefined) values.set(name.text, value);
  }
  return values;
}

/** Never throws for a bad source: see `ok` and `diagnostics`. Bytes may be in any ordinary encoding. */
export function assemble(source: string | Uint8Array, options: AssembleOptions = {}): Assembly {
  const { file = 'program.tmc', include, closingStop = true } = options;
  const translation = translate({ file, content: source }, include);
  const { ok, diagnostics, files, symbols } = translation;
  const cells = ok ? translation.cells : [];
  const instructions = cells.map((cell) => cell.instruction as Instruction);
  const locations = cells.map(({ statement }) => statement.body && locate(statement, statement.body));
  if (ok && closingStop && instructions.at(-1)?.opcode !== Opcode.STOP) {
    instructions.push(instruction(Opcode.STOP));
    locations.push(undefined);
  }
  const labels = valuesOf(symbols, 'label');
  const constants = valuesOf(symbols, 'constant');
  const assembly = {
    ok,
    diagnostics,
    files,
    instructions,
    locations,
    labels,
    constants,
    translation,
    ...translation.machine,
  };
  return withModuleWarnings(assembly, options);
}
