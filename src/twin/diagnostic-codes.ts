// Every trap that the twin tells of. The wire shows what a real module would; these tell the person.
import type { Severity } from '../text/diagnostic.js';

export interface DiagnosticKind {
  severity: Severity;
  when: string;
  help: string;
}

const kind = (severity: Severity, when: string, help: string): DiagnosticKind => ({ severity, when, help });

// biome-ignore format: a table
export const TWIN_DIAGNOSTICS = {
  'unknown-instruction': kind('error', 'The program reaches an instruction that this firmware lacks', 'the program was written for another module or a later firmware'),
  'instruction-failed': kind('warning', 'An instruction of the program is refused, and skipped', 'a real module is assumed to skip it too, and to say nothing'),
  'later-parameter': kind('note', 'A program uses, or a host writes, a parameter that is known only from later firmware', 'check that your module has it'),
  'program-too-long': kind('warning', 'A download goes past the last cell', 'move repeated code into subroutines'),
  'value-cut': kind('warning', 'A value is outside its range', 'the module checks no range; keep the value within it'),
  'division-by-zero': kind('warning', 'A calculation divides by 0', 'test the divisor first'),
  'stack-overflow': kind('warning', 'A ninth CSUB is skipped', 'leave each subroutine with RSUB, not with a jump'),
  'stack-underflow': kind('warning', 'RSUB has nothing to return to', 'put a STOP or JA before the subroutine, or call it with CSUB'),
  'stray-reti': kind('warning', 'RETI is reached outside a handler', 'put a STOP or JA before the handler'),
  'handler-waits': kind('note', 'An interrupt handler returns after a WAIT', 'set a user variable in the handler, and wait in the main program'),
  'interrupt-setup': kind('note', 'An enabled interrupt occurs, and has no vector', 'name its handler with VECT'),
  'jump-outside': kind('warning', 'A jump or call leaves program memory', 'jump to a label'),
  'empty-cell': kind('note', 'The program runs into an empty cell, and stops', 'end the program with STOP'),
  'zero-acceleration': kind('warning', 'A motion is commanded while the acceleration is 0', 'set an acceleration with SAP 5'),
  'zero-speed': kind('warning', 'A move or a reference search has a speed of 0', 'set a speed with SAP 4'),
  'acceleration-window': kind('warning', 'A move has an acceleration with which a real ramp generator may oscillate at the target', 'change the ramp divisor (SAP 153), so that the acceleration falls within the window'),
  'prescaler-mismatch': kind('note', 'A motion starts with the deviation check on, and a prescaler that does not fit the microsteps', 'set the prescaler (SAP 210) together with the microsteps'),
  'interpolation-mismatch': kind('warning', 'An interpolated move starts on axes that differ in acceleration, ramp divisor or pulse divisor', 'give the axes the same values with SAP 5, SAP 153 and SAP 154'),
  'stall-guard-unused': kind('note', 'A motion starts after the stallGuard2 threshold was set, and nothing uses the reading', 'to stop on a stall, set the speed above which that applies with SAP 181'),
  'zero-slow-current': kind('note', 'The motor runs with a coolStep threshold speed, and the slow run current is 0', 'set the slow run current with SAP 183, usually to the run current'),
  'long-move': kind('note', 'A move is 2^23 steps or longer', 'split it into shorter moves'),
  'position-write': kind('note', 'The actual position is written in position mode', 'send MST first: in velocity mode the position can be set without a move'),
  'target-in-velocity-mode': kind('note', 'The target position is written in velocity mode, and no write of the position or the ramp mode follows', 'use MVP, which selects position mode too'),
  'target-speed-ignored': kind('note', 'The target speed is written outside velocity mode', 'use ROR or ROL, or select ramp mode 2 first'),
  'wait-in-velocity-mode': kind('note', 'WAIT POS begins in velocity mode', 'to wait for a standstill, loop on GAP 3 until it is 0'),
  'move-replaced': kind('note', 'An MVP follows within 50 ms of the MVP that started the motor', 'MVP does not wait: use WAIT POS, or read parameter 8 until it is 1'),
  'motor-left-turning': kind('note', 'The program ends while a rotation that it began goes on', 'put MST before the end'),
  'missing-switch': kind('warning', 'A reference search starts, and the rig lacks a switch that its mode needs', 'give the rig that switch, or choose another search mode with SAP 193'),
  'endless-wait': kind('note', 'A WAIT with no timeout is for a switch that the rig lacks, or for a target that a limit switch blocks', 'give the rig that switch, or give the WAIT a timeout'),
  'motion-during-search': kind('warning', 'A motion is commanded during a reference search', 'wait for the search to end, or send RFS STOP first'),
  'limit-stop': kind('note', 'A limit switch stops the motor', 'the target is kept, so the motor goes on when the switch opens'),
  'lost-steps': kind('warning', 'The shaft falls behind the step counter', 'the position is wrong from here on; check the travel, current, speed and acceleration'),
  'stall-stop': kind('note', 'The stall detection stops the motor', 'the motor is now in velocity mode'),
  'deviation-stop': kind('warning', 'Position and encoder differ by more than the limit', 'no motion starts until they agree again; check the load and the prescaler (SAP 210)'),
  shutdown: kind('note', 'The shutdown input becomes active', 'no motion starts while it is active'),
  heartbeat: kind('warning', 'A heartbeat runs out while the motor turns', 'send any command more often, or set the heartbeat to 0'),
  'eeprom-wear': kind('warning', 'An EEPROM cell is written at a rate that would wear it out within a year', 'store a value only when it has changed'),
  lockout: kind('note', 'An address, a bit rate or the ASCII start-up is changed from what it was', 'the host gets no reply until it uses the same'),
  'boot-loader': kind('note', 'The module starts its boot loader, or stays in it for lack of a sealed firmware', 'finish the update, such as with "tmcl firmware FILE.hex"'),
  'unsealed-start': kind('warning', 'A host tells the boot loader to start a firmware that is not sealed', 'a real module may hang until it is switched off and on; compare the checksum and send the seal first'),
  'firmware-not-executed': kind('note', 'A firmware that a host has written starts', 'only the version changes; try the new firmware itself on a real module'),
  'input-level': kind('warning', 'An input is set to 1, or to 1023 on a module whose inputs go up to 4095', 'write high, or a level in the upper half of the range'),
} as const satisfies Record<string, DiagnosticKind>;

export type DiagnosticCode = keyof typeof TWIN_DIAGNOSTICS;
