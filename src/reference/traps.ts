// Every trap, and who knows it: the linter from the text of a program, the twin from what happens.
// A trap that only one side knows says why. A test holds both sides to this table.
import type { RuleCode } from '../language/lint/rules.js';
import type { DiagnosticCode } from '../twin/diagnostic-codes.js';

export type Trap =
  | { readonly rule: RuleCode; readonly diagnostic: DiagnosticCode; readonly remark?: string }
  | { readonly rule: RuleCode; readonly diagnostic?: undefined; readonly reason: string }
  | { readonly rule?: undefined; readonly diagnostic: DiagnosticCode; readonly reason: string };

const both = (code: RuleCode & DiagnosticCode, remark?: string): Trap => ({ rule: code, diagnostic: code, remark });
const seenAs = (rule: RuleCode, diagnostic: DiagnosticCode, remark: string): Trap => ({ rule, diagnostic, remark });
const refused = (rule: RuleCode): Trap => seenAs(rule, 'instruction-failed', 'A host gets an error status.');
const linterOnly = (rule: RuleCode, reason: string): Trap => ({ rule, reason });
const twinOnly = (diagnostic: DiagnosticCode, reason: string): Trap => ({ diagnostic, reason });

const A_JUMP = 'A host cannot send JC, and in a run the jump does what it says. Only the text shows what was meant.';
const A_GUESS =
  'A real module may differ from the twin here. That matters when the program is written, not in each run.';
const AN_UPDATE = 'It is about a firmware update, which only a host can make.';
const THE_MACHINE = 'It depends on the machine, which the linter does not know.';

// biome-ignore format: a table
export const TRAPS: readonly Trap[] = [
  both('value-cut'),
  both('unknown-instruction', 'A host gets an error status.'),
  refused('unknown-parameter'),
  refused('read-only-parameter'),
  refused('not-storable'),
  refused('unknown-motor'),
  refused('unknown-port'),
  refused('unknown-interrupt'),
  refused('unknown-coordinate'),
  refused('unknown-type'),
  both('later-parameter', 'A host may read one without a note, since that is how it learns what a module has.'),
  both('program-too-long', 'The twin tells of it during the download.'),
  both('division-by-zero'),
  both('position-write'),
  both('target-in-velocity-mode', 'MST, SAP 0 and SAP 1 in a row rename a position, and draw nothing.'),
  both('target-speed-ignored'),
  both('wait-in-velocity-mode'),
  both('move-replaced', 'A new target for a move that is well under way draws nothing.'),
  both('motion-during-search'),
  seenAs('endless-wait', 'missing-switch', 'For a search. The linter sees the missing timeout, and the twin the missing switch.'),
  both('endless-wait', 'The same for WAIT REFSW and WAIT LIMSW. Only the twin sees a WAIT POS that a limit switch blocks.'),
  both('motor-left-turning'),
  both('long-move'),
  both('zero-acceleration'),
  both('zero-speed'),
  both('acceleration-window'),
  both('prescaler-mismatch'),
  both('interpolation-mismatch'),
  both('stall-guard-unused'),
  both('eeprom-wear'),
  both('lockout'),
  both('stack-overflow'),
  seenAs('recursion', 'stack-overflow', 'The twin tells when the stack is full.'),
  both('stack-underflow'),
  both('stray-reti'),
  seenAs('falls-through', 'stack-underflow', 'Into a subroutine. The twin tells at its RSUB.'),
  seenAs('falls-through', 'stray-reti', 'Into a handler. The twin tells at its RETI.'),
  both('handler-waits', 'The twin sees a WAIT, but not a loop that polls.'),
  both('interrupt-setup', 'The twin sees a missing vector. A missing period, edge or EI 255 may be meant to switch the interrupt off.'),
  both('jump-outside'),
  both('empty-cell'),

  linterOnly('control-command', 'The twin cannot tell a control command that was meant for the memory from one that was meant to act.'),
  linterOnly('missing-reti', 'A run cannot tell a handler that never returns from one that has not returned yet.'),
  linterOnly('missing-comp', A_JUMP),
  linterOnly('stale-comp', A_JUMP),
  linterOnly('zero-after-comp', A_JUMP),
  linterOnly('timeout-not-cleared', A_JUMP),
  linterOnly('number-as-value', 'Names exist only in the source. The module gets a number.'),
  linterOnly('unreachable', 'A run takes only some paths. tmcl test --coverage shows the lines that it missed.'),
  linterOnly('assumed-mask', A_GUESS),
  linterOnly('search-direction', A_GUESS),
  linterOnly('unknown-rule', 'It is about a comment.'),

  twinOnly('limit-stop', THE_MACHINE),
  twinOnly('lost-steps', THE_MACHINE),
  twinOnly('zero-slow-current', 'The linter does not follow the coolStep settings. The twin sees them whether a program or a host has set them.'),
  twinOnly('stall-stop', THE_MACHINE),
  twinOnly('deviation-stop', THE_MACHINE),
  twinOnly('shutdown', THE_MACHINE),
  twinOnly('heartbeat', 'It depends on when the host sends its commands.'),
  twinOnly('boot-loader', AN_UPDATE),
  twinOnly('unsealed-start', AN_UPDATE),
  twinOnly('firmware-not-executed', AN_UPDATE),
  twinOnly('input-level', 'It is a mistake in a rig or a test, not in the program.'),
];
