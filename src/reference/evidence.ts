// What supports each assumption for the TMCM-1180, and what speaks against some.
import type { SharedAssumptionId } from '../profile/assumptions.js';
import type { SourceName } from './sources.js';

export interface Evidence {
  readonly sources: readonly SourceName[];
  /** Whether the sources cover every statement of the assumption. */
  readonly isComplete: boolean;
  /** What they show. */
  readonly shows: string;
}

export const all = (sources: SourceName[], shows: string): Evidence => ({ sources, isComplete: true, shows });
export const part = (sources: SourceName[], shows: string): Evidence => ({ sources, isComplete: false, shows });
export const NOTHING = part([], '');

// biome-ignore format: a table
export const EVIDENCE: Readonly<Record<SharedAssumptionId, Evidence>> = {
  'bad-checksum': all(['stepRocker'], 'The same reply.'),
  'frame-gap': part(['stepRocker'], 'The 5 ms. The 100 ms are our choice.'),
  'echo-value': part(['TMCM-1160 log', 'TMCM-351', 'stepRocker'], 'The echo for SIO and for CALC. For errors, only the open firmware shows it.'),
  'unknown-instruction': part(['odemis', 'stepRocker'], 'Status 2 for instruction 0 and for unassigned numbers, but not which numbers V4.42 lacks.'),
  'bad-requests': all(['acq4', 'stepRocker'], 'acq4 meets status 3 for parameters that a module lacks. The rest is from the open firmware.'),
  'program-only': NOTHING,
  'user-functions': NOTHING,
  'version': part(['odemis', 'TMCM-351', 'stepRocker'], 'The form of the text and of the number on other modules.'),
  'application-status': part(['go-tmcl', 'forum on 135', 'TMCM-1290'], 'The state in the top byte, and the address in the low ones. Not the place of the wait flag, nor the state during a download.'),
  'control-edges': part(['TMCM-351'], "The type of command 138 does not matter, as this module's manual says too."),
  'cell-layout': NOTHING,
  'usb-address': all(['odemis', 'tmcm-lib-py', 'LITE-1110'], 'odemis reaches any module on USB with address 0. A test of tmcm-lib-py expects the reply to carry the true address.'),
  'can-frames': all(['LITE-1110'], 'The same replies.'),
  'shared-lines': NOTHING,
  'address-change': part(['stepRocker'], 'The addresses of a reply are read after its command has been executed.'),
  'group-address': all(['TMCM-1290', 'TMCM-351'], 'The 1290 describes it. The 351 dates the parameter to V4.41.'),
  'ascii-details': NOTHING,
  'ascii-edges': NOTHING,
  'restart': part(['stepRocker'], 'Command 255 existed in 2011.'),
  'target-reached': part(['TMCM-351', 'TMCM-1290'], 'The 351 takes any type. The 1290 has the mask, and the meaning of types 0 and 1.'),
  'relative-reply': all(['odemis', 'LITE-1211'], 'odemis saw the new target in the reply of a real module.'),

  'factory-values': part(['PFS', 'TMCM-1110 export'], 'Many values are the same in both. The speed, the acceleration and the currents rest on the 1110 alone.'),
  'later-parameters': part(['PFS', 'tmcl_ros2', 'TMCM-351'], 'Later firmware has them. The 351 dates 197, 200 and global 87 to before V4.42, but not the others.'),
  'register-width': part(['Glenair', 'stepRocker'], 'Glenair can send values out of range, and would fail on an error status. Only the open firmware shows that they are cut.'),
  'current-scale-write': part(['TMCM-1110 export', 'TMCM-1110'], 'The parameter can be written, but not what that does.'),
  'variables': part(['TMCM-351'], 'Variables 0 to 55 can be stored, and 56 to 255 are in RAM. Not the status.'),
  'banks': NOTHING,
  'not-storable': part(['TMCM-351'], 'The boost current can be stored. Not the status.'),
  'ports': part(['PFS', 'NMRshuttle', 'TMCM-1290'], 'Both clients read port 10, and NMRshuttle calls it the shutdown input. The 1290 has the supply and the temperature. Not the statuses.'),
  'output-values': part(['TMCM-351'], 'The value -1 takes the accumulator, for port 255.'),
  'input-threshold': NOTHING,
  'eeprom-lock': NOTHING,
  'factory-reset': NOTHING,
  'code-protection': part(['stepRocker'], 'Status 8 means write-protected.'),
  'heartbeat': part(['TMCM-1110'], 'The motor stops after the set time without a command.'),
  'endurance': NOTHING,

  'arithmetic': NOTHING,
  'direct-registers': part(['odemis', 'TMCM-1290'], 'odemis sends EI, DI and VECT directly. The 1290 allows CALC, CALCX, AAP and AGP.'),
  'interrupt-numbers': part(['NMRshuttle', 'TMCM-351'], 'The 351 has all these numbers, and NMRshuttle uses 39 and 40. Not the status.'),
  'instruction-time': NOTHING,
  'zero-flag': part(['NMRshuttle', 'acq4', 'TMCM-351'], 'GIO, GAP and GGP set the zero flag, and a comparison outlasts CALCX SWAP. Not that COMP leaves the zero flag alone.'),
  'error-flags': NOTHING,
  'failing-instruction': part(['NMRshuttle'], 'Its program names a motor that the module lacks, and the rest of it is in use.'),
  'program-end': part(['acq4'], 'It starts each move after a STOP with command 129, type 0, so the counter does not stay on the STOP.'),
  'wait-counts': part(['TMCM-1290'], 'The count -1.'),
  'interrupt-details': part(['NMRshuttle', 'odemis'], 'Handlers run while the main program is in a WAIT. Not the deadline after RETI.'),
  'reset-state': part(['TMCM-1290'], 'State 3 means reset.'),
  'run-from-address': part(['Glenair'], 'A program that is stopped at any moment can be continued. Not what happens to the stack.'),
  'download': part(['acq4', 'odemis', 'forum on downloads', 'stepRocker'], 'The steps and their statuses, and that reads and COMP are stored like any instruction.'),

  'position-width': part(['TMCM-351'], 'Positions have had 32 bits since V4.37. Not the wrap of the counter.'),
  'ramp-law': part(['TMC429', 'stepRocker'], 'The shapes of the ramps and the gentler braking. The exact laws are not published.'),
  'speed-wrap': part(['stepRocker'], 'The speed goes to the register unchecked.'),
  'motor-stop': part(['acq4', 'stepRocker'], 'acq4 relies on velocity mode after MST, and the open firmware ramps down. Not what a STOP does to the motor.'),
  'position-write': part(['odemis', 'TMC429'], 'odemis stops the motor before the write, since it moves otherwise. Not the encoder.'),
  'target-speed': all(['acq4', 'TMC429'], 'acq4 sends MST before it steers by the target speed. The data sheet has the rest.'),
  'search-status': part(['odemis', 'TMCL Reference'], '0 when idle, and small numbers during a search.'),
  'minimum-speed': part(['TMC429'], 'With 0, the target may never be reached.'),
  'acceleration-window': all(['TMC429'], 'The window.'),
  'wait-position': NOTHING,
  'switch-stop': NOTHING,
  'search-details': part(['TMCM-351', 'TMCM-1110'], 'A deviation stops a search since V4.28, and the search ignores parameters 12 and 13.'),

  'encoder-counts': NOTHING,
  'deviation-stop': part(['odemis', 'TMCM-351', 'LITE-1211'], 'Parameter 207 is cleared by reading it, by a motion command and by RFS START. The open firmware stops dead.'),
  'current-levels': part(['trinamic_stepper', 'TMC2660'], 'A user found about 10 ms a count for the freewheeling delay. The data sheet has the 32 levels.'),
  'torque': NOTHING,
  'stall': part(['TMC2660'], 'A stall loses a multiple of four full steps.'),
  'stall-guard': part(['TMC2660'], 'The reading falls with the load and rises with the threshold. The figures are our choice.'),
  'cool-step': NOTHING,
  'driver-flags': part(['TMCM-1110'], 'The meaning of the flags, and the standstill after 2^20 clocks.'),
  'shutdown': part(['PFS', 'TMCL Reference'], 'The input, its polarity and the flag ESD. Not what happens to the power stage.'),
  'step-dir': NOTHING,

  'boot-loader-version': part(['tmclfwupload', 'update article'], 'The uploader has the form of the text, and the article the two loaders of the TMCM-1180. Not the digits.'),
  'boot-loader': part(['tmclfwupload', 'stepRocker-Update', 'stepRocker-Boot', 'update article', 'AN-022'], 'The three updaters have the commands, and the two older ones the place of the seal. The article has the address and the rates of the TMCM-1180. The note has the check of the seal. Not the host address.'),
  'boot-loader-entry': part(['tmclfwupload', 'stepRocker-Update', 'LITE-1110'], 'No reply comes. The open firmware has the wrong key and the power stage. A real module needs a second or more, and leaves the USB meanwhile.'),
  'flash-layout': part(['stepRocker-Boot', 'stepRocker-Update'], 'The figures of a TMCM-1110 of 2011. For other modules they are a guess at the processor.'),
  'boot-loader-edges': NOTHING,
};

/** Where a source disagrees with the twin, or leaves a choice open, without being strong enough to settle it. */
// biome-ignore format: a table
export const DOUBTS: readonly (readonly [SharedAssumptionId, string])[] = [
  ['program-end', 'After a STOP the counter may go to 0, not to the next cell. To be safe on both, start a program with command 129, type 1.'],
  ['deviation-stop', 'The TMCM-351 manual has bit 0 of parameter 207 for a deviation and bit 1 for a stall. odemis and LITE-1211 have them the other way round, like the twin. A host should treat any value but 0 as a stop.'],
  ['deviation-stop', 'LITE-1211 checks the deviation only while the motor turns. The twin checks it at rest too.'],
  ['deviation-stop', 'Since V4.33 the TMCM-351 can ramp down after a deviation. Its manual does not say what selects that, and it may concern only CANopen. The twin stops dead.'],
  ['search-details', 'The TMCM-351 manual may mean that a deviation stops only the motor, and not the search.'],
  ['ramp-law', 'On a real TMCM-3110 the actual acceleration (parameter 135) has a sign. The manual of this module gives it none, and so does the twin.'],
  ['search-status', 'odemis reads 15 after an abort, on another firmware line. A host must not wait for 0 without a time limit.'],
  ['target-reached', 'Command 138 was reworked in V4.45. V4.42 may treat type 1 like every other type.'],
  ['control-edges', 'The TMCM-351 manual says that the type of command 135 does not matter either. The twin refuses a type above 3.'],
  ['relative-reply', 'Two other open firmwares of the vendor reply with the distance. A host should not depend on either.'],
  ['not-storable', "The list for STAP in this module's manual does not show the boost current."],
  ['ports', 'The TMCM-351 has the supply and the temperature on ports 4 and 5 of bank 1, as raw values from 0 to 1023. Ports 8 and 9 are known only from other firmware lines.'],
  ['wait-counts', 'The TMCM-351 manual does not mention -1 for WAIT, although it does for SIO. V4.42 may lack it.'],
  ['group-address', 'The TMCM-351 manual calls global parameter 87 a second address, and does not say that replies are held back.'],
  ['run-from-address', 'acq4 begins its program with a WAIT of one tick, because a real module sometimes skipped the first instruction. The cause is not known.'],
  ['current-levels', 'The TMCM-351 looks at the motor every 5 ms. A change of current, a stop on stall and a heartbeat may come that much later than in the twin.'],
  ['current-levels', 'The TMCM-351 manual gives the freewheeling delay in ms, not in 10 ms.'],
  ['boot-loader-version', 'A board that left the factory with V4.42, which is from 2012, most likely has the older loader. Its protocol was not found.'],
  ['boot-loader-edges', 'stepRocker-Update reports that command 205 with no valid firmware hangs a TMCM-1110 until a power cycle. The twin gives a warning.'],
  ['factory-values', 'Glenair counts 204800 microsteps for a turn of its output, and never sets the resolution. That fits 256 microsteps with a 4:1 gear, or 64 with 16:1.'],
];
