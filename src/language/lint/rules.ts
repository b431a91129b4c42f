// The table of lint rules. docs/lint.md has an entry for each, and a test keeps the two in step.

export interface Rule {
  /** `module`: specific to the TMCM-1180, and left out by `--module none`. */
  readonly scope: 'module' | 'any';
  readonly reason: string;
  /** A finding's help, unless it has a more exact one. */
  readonly fix: string;
}

const rule = (scope: Rule['scope'], reason: string, fix: string): Rule => ({ scope, reason, fix });

// biome-ignore format: a table
export const RULES = {
  'value-cut': rule('module', 'The module does not refuse a value that is out of range. It keeps the low bits, so a speed above 2047 can reverse the motor.', 'use a value within the range'),
  'unknown-parameter': rule('module', 'The module skips an instruction for a parameter or bank that it lacks.', 'check the number and the bank'),
  'read-only-parameter': rule('module', 'The module skips a write to a parameter that can only be read.', 'remove the write'),
  'not-storable': rule('module', 'Only some parameters have a place in the EEPROM. Storing or restoring any other does nothing.', 'set it when the program starts'),
  'later-parameter': rule('module', 'The parameter is known only from later firmware. The virtual module has it, but V4.42 may not.', 'check that your module has it'),
  'unknown-motor': rule('module', 'The module has one motor, and skips an instruction for any other.', 'use motor 0'),
  'unknown-port': rule('module', 'The module has two inputs and two outputs, and skips an instruction for any other port.', 'check the port and the bank'),
  'unknown-interrupt': rule('module', 'The module has no such interrupt, so the handler never runs.', 'use an interrupt that the module has'),
  'unknown-coordinate': rule('module', 'The module has coordinates 0 to 20, and skips an instruction for any other.', 'use a coordinate from 0 to 20'),
  'unknown-type': rule('module', 'A number stands in for a keyword, and matches none.', 'write the keyword'),
  'unknown-instruction': rule('module', 'The instruction belongs to other modules or later firmware, and this module skips it.', 'do the same with the accumulator, X and user variables'),
  'program-too-long': rule('module', 'The program memory holds 2048 instructions, the closing STOP included.', 'move repeated code into subroutines'),
  'control-command': rule('any', 'A module executes opcodes from 128 up at once, even during a download, and never stores them.', 'send it as a direct command'),
} as const;

export type RuleCode = keyof typeof RULES;
