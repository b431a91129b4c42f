import type { Instruction } from '../protocol/instructions.js';
import type { Program } from '../protocol/program.js';
import type { Diagnostic, SourceLocation } from '../text/diagnostic.js';
import { operandOf } from './encode.js';
import { ignoredBy } from './lint-ignore.js';
import { locate } from './syntax/problems.js';
import type { Translation } from './translate.js';

export interface ModuleChoice {
  /**
   * The module to check for, such as `TMCM-6110`. `none` leaves out the checks that are specific to one.
   * Default: the one that the program's comments name, or else the TMCM-1180.
   */
  module?: string;
}

export interface Assembly extends Program {
  /** False if there is an error. There are then no instructions, so that half a program cannot reach a module. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The main file, then those that it includes, except for the built-in ones. */
  readonly files: readonly string[];
  readonly locations: readonly (SourceLocation | undefined)[];
  readonly labels: ReadonlyMap<string, number>;
  readonly constants: ReadonlyMap<string, number>;
  /** @internal Undefined for a `.bin`. */
  readonly translation?: Translation;
}

export interface Finding<Code extends string = string> {
  readonly code: Code;
  readonly severity: 'warning' | 'note';
  readonly message: string;
  readonly help?: string;
  readonly address: number;
  /** The operand to point at. Without one, the whole instruction. */
  readonly field?: keyof Instruction;
}

/** Findings as diagnostics in the order of their addresses, less those that a comment ignores. */
export function placeFindings(assembly: Assembly, findings: readonly Finding[]): Diagnostic[] {
  const { translation, files } = assembly;
  const isIgnored = ignoredBy(translation?.ignoreComments ?? []);
  const place = ({ field, ...finding }: Finding): Diagnostic => {
    // The closing STOP has no line, so the last instruction stands in for it.
    const statement = (translation?.cells[finding.address] ?? translation?.cells.at(-1))?.statement;
    if (!statement?.body) {
      return { ...finding, message: `address ${finding.address}: ${finding.message}`, file: files[0] };
    }
    return { ...finding, ...locate(statement, (field && operandOf(statement, field)) ?? statement.body) };
  };
  return findings
    .toSorted((a, b) => a.address - b.address)
    .map(place)
    .filter((diagnostic) => !isIgnored(diagnostic.code, diagnostic));
}
