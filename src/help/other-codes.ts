// The codes that are neither a lint rule nor a diagnostic of the twin, by who reports them.

type Codes = Readonly<Record<string, readonly [meaning: string, advice: string]>>;

// biome-ignore format: a table
export const OTHER_CODES: Readonly<Record<string, Codes>> = {
  'An error of the assembler': {
    'unknown-mnemonic': ['The first word of the line is not the name of a TMCL instruction', 'check the spelling. A label needs a colon after its name, and a comment needs `//` before it'],
    'unknown-keyword': ['The instruction needs one of its keywords here, such as `ABS` or `REL` after `MVP`', 'use one of the keywords that the message lists'],
    'unknown-name': ['The program uses a name that is neither a label nor a constant', 'check the spelling, or define the name: `Name:` for a label, `Name = 5` for a constant'],
    'unknown-function': ['An expression uses a function that the assembler does not have', 'check the spelling. To multiply, write `*` before the parenthesis'],
    'unknown-directive': ['The line starts with `#`, but it is not `#include`', 'write a constant as `Name = 5`, and start a comment with `//`'],
    'unknown-module': ['A `// tmcl: module` comment names a module that tmcl-kit does not know', 'name one of the modules that the message lists, or write `// tmcl: module none`'],
    'missing-operand': ['The instruction has too few operands', 'write every operand. The motor number is needed even on a module with one axis'],
    'surplus-operand': ['The instruction has too many operands', 'remove the extra ones. A number has no commas in it: write 51200, not 51,200'],
    'missing-comma': ['Two operands have no comma between them', 'add the comma, and give each instruction its own line'],
    'comma-after-mnemonic': ['There is a comma directly after the name of the instruction', 'remove it. Commas stand only between operands'],
    'missing-value': ['A number or a name is missing, for example after a comma or after `+`', 'add the value, or remove what stands before the gap'],
    'missing-include': ['The file of an `#include` line cannot be found or read', 'put the file beside the program, or name its folder with `-I`'],
    'bad-number': ['The text is not a number that TMCL knows. A program cannot have units such as `5mm`', 'write a plain number, such as `1200`, `$1F` (hex) or `%1101` (binary). In the workbench, Ctrl+. replaces `5mm` by its number'],
    'bad-arithmetic': ['An expression has no result, for example because it divides by 0', 'check the constants that the expression uses'],
    'field-overflow': ['An operand is too large for its place in the instruction', 'check the order of the operands. Only the value has 32 bits; the others go from 0 to 255'],
    'defined-twice': ['Two labels or constants have the same name. Letter case does not count', 'rename one of them, and include a file with labels only once'],
    'circular-constant': ['A constant is worked out from itself, directly or through other constants', 'give one of them a plain number. To change a value while the program runs, use a user variable'],
    'circular-include': ['A file includes itself, directly or through other files', 'remove one of the `#include` lines'],
    'conflicting-comments': ['Two `// tmcl:` comments name different modules or different rig files', 'keep one of the two comments'],
    'not-tmcl': ['The file or the line does not look like TMCL source text', 'check that you gave the right file, and put `//` before text that is not code'],
    syntax: ['The line has a character or a word in a place where none can stand', 'look at the marked place. Often a parenthesis or an operator is missing'],
    limit: ['The source is larger, or more deeply nested, than the assembler accepts', 'make it smaller. The message gives the limit'],
  },
  'A warning of the assembler': {
    'thousands-point': ['An operand such as `51.200` has a point that may be meant to group thousands. The assembler reads a decimal point, which gives 51. A factor, as in `12800 * 3.125`, gets no warning', 'write the number without the point'],
    'half-rounded': ["An operand, or the argument of `ROUND`, ends in exactly .5. Our assembler rounds away from zero, and the rule of the vendor's assembler is not known", 'drop the fraction with `INT( )`, or write a whole number'],
    'ambiguous-power': ["An expression such as `2^3^2` or `-2^2` can be read in two ways. Our assembler reads `(2^3)^2` and `-(2^2)`, and the rule of the vendor's assembler is not known", 'add parentheses'],
    'old-spelling': ["`WAIT REFW` is how early versions of the vendor's IDE 3 wrote `WAIT REFSW`. The assembler reads it as `REFSW`", 'write `REFSW`'],
    'missing-rig': ['The file of a `// tmcl: rig` comment is not found. The program assembles, but it cannot run on that machine', 'put the rig file beside the program, or correct its name'],
    'unknown-comment': ['A `// tmcl:` comment has a misspelt word, so it is taken as a plain comment', 'write `// tmcl: module NAME` or `// tmcl: rig FILE`'],
  },
  'A note of the assembler and the linter': {
    'not-shown': ['There are more findings than are shown, or the program is too long for some checks', 'fix the findings that are shown, and check again'],
  },
  'A warning of a virtual module that a host talks to': {
    'shared-address': ['Two modules on one line have the same address. On a real line their replies would collide', 'give each module its own address'],
    'can-bit-rate': ['The CAN adapter and the module have different bit rates. The virtual module still answers, but a real one would not', 'set both to the same bit rate'],
    'line-too-long': ['In ASCII mode, a line from the host is too long, so it is refused', 'end each command with a carriage return'],
    'line-overrun': ['The host sends bytes faster than the line can carry them, so some are lost', 'wait for each reply before you send the next command'],
  },
  'An error of tmcl run': {
    'send-refused': ['The virtual module answered a `--send` command with an error status, so the program was not started', 'check the command, and that this module has the parameter or port'],
  },
  'A finding of the workbench': {
    'other-lead': ['The constant `StepsPerMm` was worked out for another lead than the one in the rig file, so distances will be wrong', 'write the same lead in the program and in the rig file'],
    'no-switch': ['The program starts a reference search, but the rig file gives this axis no switch', 'choose or make a rig with switches, at the top of the Machine view'],
    'unused-rig': ['The program runs on a bare motor, although there is a rig file in its folder', 'choose the rig at the top of the Machine view'],
  },
  'A finding of the language server': {
    'bad-file': ['The open file cannot be read as the kind of file that its name says', 'read the cause in the message. A program needs a name that ends in `.tmc`'],
  },
  'A failed step of a test': {
    expect: ['A signal did not have the value that an `expect` step asks for', 'read the history in the report. If the motor was still moving, use `until` in place of `expect`'],
    until: ['The conditions of an `until` step did not come true in time', 'look in the report at the line where the program was. If the machine is only slow, give the step more time with `within`'],
    always: ['A condition under the key `always` became false. Such a condition must be true during the whole test or step, as in `always: { rightSwitch: 0 }`', 'read the history in the report, which ends at that instant'],
    send: ['The reply to a `send` step had an error status, or was not the one that `reply` asks for', 'check the command, and that this module has the parameter or port'],
  },
  'An error in a rig file or a test file': {
    yaml: ['The text is not valid YAML', 'indent with spaces, put a space after each colon, and close every bracket'],
    'unknown-key': ['A key is misspelt, or it stands in the wrong place', 'check the spelling and the indentation. In the workbench, Ctrl+Space lists the keys'],
    'invalid-value': ['A value is missing, out of range, or has no unit', 'write it as the message says, for example `5mm` or `2s`'],
  },
  'An error in a settings file or a firmware file': {
    'not-a-setting': ['A settings file has an instruction that does not set a parameter', 'remove the line. To store a program in a module, use `tmcl load`'],
    'setting-range': ['A value in a settings file is outside the range of its parameter', 'use a value within the range that the message gives'],
    'firmware-file': ['The firmware file is damaged, or it is not an Intel HEX file. Nothing was sent to the module', 'download the `.hex` file again, and unpack it if it is a ZIP file'],
  },
};
