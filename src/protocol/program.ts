import type { SourceLocation } from '../text/diagnostic.js';
import type { Instruction } from './instructions.js';

/** Instructions from address 0 on, with what is known of their source. */
export interface Program {
  readonly instructions: readonly Instruction[];
  /** By address. The closing STOP has none, nor has a program from a `.bin` or a module. */
  readonly locations?: readonly (SourceLocation | undefined)[];
  /** Addresses, by name as the definition spells it. */
  readonly labels?: ReadonlyMap<string, number>;
  /** Values, by name as the definition spells it. */
  readonly constants?: ReadonlyMap<string, number>;
  /** The module that it was assembled for, or that its `// tmcl: module` comment names. It may be `none`. */
  readonly module?: string;
  /** @internal What its `// tmcl: rig` comment names. */
  readonly rigFile?: RigFile;
}

export interface RigFile {
  readonly file: string;
  /** Undefined if there is no such file. */
  readonly text: string | undefined;
}
