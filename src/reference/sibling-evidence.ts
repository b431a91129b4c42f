// How well each module is documented, and what supports the assumptions in which a sibling differs from the TMCM-1180.
import { DEFAULT_PROFILE } from '../profile/modules.js';
import type { Profile } from '../profile/profile.js';
import type { AssumptionId } from '../profile/sibling-assumptions.js';
import { all, DOUBTS, EVIDENCE, type Evidence, NOTHING, part } from './evidence.js';
import type { SourceName } from './sources.js';

export interface Basis {
  /** How much of the module's own firmware manual was read. */
  readonly manual: string;
  /** What was made for or with this very module. */
  readonly sources: readonly SourceName[];
  /** What an owner should check first. */
  readonly weakest: string;
}

/** From the best documented module to the least. */
// biome-ignore format: a table
export const BASES: Readonly<Record<string, Basis>> = {
  'TMCM-351': { manual: 'all of V4.45, Rev. 1.06', sources: ['go-tmcl', 'cct'], weakest: 'The scale of the stall detection, and masks in MVP COORD' },
  'TMCM-1110': { manual: 'all of V1.03, Rev. 1.07', sources: ['TMCM-1110 export', 'pyLabLib', 'stepRocker'], weakest: 'What later firmware added, and masks in MVP COORD' },
  'TMCM-1180': { manual: 'parts of V4.42, Rev. 1.08', sources: ['Glenair', 'PFS', 'tmcl_ros2'], weakest: 'The interrupts, and the factory values' },
  'TMCM-6110': { manual: 'only the table of contents of V1.47', sources: ['vendor lists', '6110 simulator', 'odemis', 'LumaViewPro', 'motorTrinamic', 'cct'], weakest: 'The extended instructions, and the home inputs of axes 3 to 5' },
  'TMCM-3110': { manual: 'none', sources: ['vendor lists', 'tmcm-lib-py', 'odemis', 'FLIR pan-tilt', 'AD-TRITANIC-2D'], weakest: 'The encoder mode, and the step/dir input' },
  'TMCM-1140': { manual: 'none', sources: ['vendor lists', 'odemis', 'acq4', 'alab_control'], weakest: 'This module rests on the least. Even the pins of its limit and home switches are assumed' },
};

// biome-ignore format: a table
const SIBLING_EVIDENCE: Readonly<Partial<Record<AssumptionId, Evidence>>> = {
  'unknown-instruction': part(['odemis', 'stepRocker'], 'Status 2 for instruction 0 and for unassigned numbers, but not which numbers this firmware lacks.'),
  'bad-requests': all(['acq4', 'odemis', 'stepRocker'], 'acq4 meets status 3 for parameters that a module lacks, and odemis counts axes by status 4.'),
  'version': part(['odemis', 'tmcm-lib-py', 'TMCM-351', 'TMCM-1110'], 'The form of the text and of the number. Which version the twin gives is our choice.'),
  'control-edges': part(['TMCM-351'], 'The type of command 138 does not matter.'),
  'target-reached': part(['TMCM-1110', 'TMCM-351', '6110 simulator'], 'The mask and the types. Not which bits a message carries.'),
  'relative-reply': part(['odemis', 'stepRocker'], 'odemis saw the new target on a TMCM-3110 and a 6110. The open firmware of the 1110 replies with the distance.'),
  'factory-values': part(['TMCM-1110 export', '6110 simulator'], 'Both have the same values, with few exceptions.'),
  'later-parameters': part(['vendor lists', 'TMCM-1110 export'], 'Recent firmware has the parameters of the lists. They do not say since when.'),
  'not-storable': part(['odemis', 'TMCM-351'], 'Which parameters a real module keeps at power-off. Not the status.'),
  'ports': part(['vendor lists', 'TMCM-1110', 'TMCM-351', 'tmcm-lib-py', 'LumaViewPro', 'alab_control'], 'The port numbers, and that the pull-up resistors can be set. Not the statuses or the raw scales.'),
  'interrupt-numbers': part(['TMCM-351', 'TMCM-1110', 'vendor lists'], 'Both manuals use one numbering. The lists have the timers, switches and inputs. Not the status.'),
  'position-width': part(['TMCM-351', 'TMCM-1110', 'odemis'], 'Positions have 32 bits. Not the wrap of the counter.'),
  'position-write': part(['tmcm-lib-py', 'cct', 'TMC429'], 'The motor drives back on a real TMCM-3110, 6110 and 351. Not the encoder.'),
  'switch-stop': part(['motorTrinamic'], 'A move goes on when the switch opens.'),
  'encoder-counts': part(['acq4'], 'The counts. Not the flags.'),
  'current-levels': part(['tmcm-lib-py', 'TMCM-1110', 'TMCM-351', 'TMC2660'], 'The 32 levels, the full scales and Vsense. The TMCM-351 manual gives the freewheeling delay in ms.'),
  'stall-guard': part(['TMC2660', 'TMCM-351'], 'The direction in which the reading changes with the load. The figures are our choice.'),
  'driver-flags': part(['TMCM-1110', 'TMCM-351'], 'The meaning of the flags.'),
  'shutdown': part(['TMCM-351', 'TMCL Reference'], 'The input, its polarity and the flag ESD. Not what happens to the power stage.'),
  'step-dir': part(['TMCM-1110'], 'The mode and its standby current.'),

  'axes': all(['TMCM-1110', 'TMCM-351', '6110 simulator'], 'The manuals have the separate axes, and the simulator the copy of all of them.'),
  'external-drivers': part(['TMCM-1110'], 'Which parameters exist on axis 0 only. Not the status.'),
  'extended-set': part(['vendor lists', '6110 simulator'], 'Only the simulator has the numbers of the instructions that take the axis from X. No corner case is known.'),
  'spi': NOTHING,
  'suppress-replies': all(['TMCM-1260', 'vendor lists'], 'The 1260 has the rule, and the lists have the parameter.'),
  'axis-groups': all(['TMCM-351', 'TMCL Reference', '6110 simulator'], 'The manuals have the groups, and the simulator the exceptions.'),
  'coordinate-masks': part(['TMCL Reference', 'tmcm-lib-py', 'AD-TRITANIC-2D', '6110 simulator'], 'Both kinds of mask on a TMCM-3110. The manuals of the 1110 and the 351 show none.'),
  'interpolation': part(['TMCL Reference'], 'The axes arrive together if their acceleration and divisors are the same. The law is not published.'),
  'search-modes': part(['odemis', 'TMCM-1110', 'TMCM-1260', 'pyLabLib'], 'The modes. The tables of the manuals swap 7 and 8, which odemis found to be a misprint.'),
  'switch-inputs': part(['odemis', 'TMCM-1110'], 'The home inputs of axes 0 to 2 on a TMCM-3110 and a 6110, and of axis 0 on the 1110. Nothing for the 1140.'),
  'switch-polarity': part(['tmcm-lib-py', 'motorTrinamic'], 'A polarity of 0 is active high, for the left and right switches of every axis.'),
  'switch-stop-current': part(['vendor lists', '6110 simulator'], 'The number and the range. Not the meaning.'),
  'reverse-shaft': part(['vendor lists', 'odemis'], 'The parameter exists.'),
  'external-encoder': part(['TMCM-1110', 'TMCM-351', 'FLIR pan-tilt', 'AD-TRITANIC-2D'], 'The formats of the prescaler. For the 1140 only the parameter numbers are known.'),
};

export function evidenceOf(profile: Profile, id: AssumptionId): Evidence {
  const own = profile === DEFAULT_PROFILE ? undefined : SIBLING_EVIDENCE[id];
  return own ?? EVIDENCE[id as keyof typeof EVIDENCE];
}

// biome-ignore format: a table
const SIBLING_DOUBTS: readonly (readonly [AssumptionId, string])[] = [
  ['bad-requests', 'Some real modules answer for a motor that they lack.'],
  ['program-end', 'After a STOP the counter may go to 0, not to the next cell. To be safe on both, start a program with command 129, type 1.'],
  ['search-status', 'odemis reads up to 9 during a search, and 15 for a while after an abort. A host must not wait for 0 without a time limit.'],
  ['current-scale-write', 'The manual of the TMCM-6110 is said to make parameters 3, 179 and 180 read-only. Real programs write parameter 3, so the twin refuses none of them.'],
  ['current-levels', 'On a board that is derived from the TMCM-1110, Vsense changes the current by a factor of about 1.75, not 2.'],
  ['ramp-law', 'A TMCM-6110 is reported to move far too slowly if parameter 5 is written without parameter 4 before it. The twin does not.'],
  ['ramp-law', 'On a real TMCM-3110 the actual acceleration (parameter 135) has a sign. The twin gives it one on the 3110, 6110 and 1140, and follows the manuals of the 1110 and the 351, which do not.'],
  ['boot-loader', 'A TMCM-1110 whose loader was started over RS485 listened only there. The twin listens on every interface.'],
  ['boot-loader-edges', 'stepRocker-Update reports that command 205 with no valid firmware hangs a TMCM-1110 until a power cycle. The twin gives a warning.'],
  ['search-modes', 'Clients that copy the tables of the manuals expect mode 7 to go right. Try both modes slowly on the real machine.'],
];

export const doubtsOf = (profile: Profile): readonly (readonly [AssumptionId, string])[] =>
  profile === DEFAULT_PROFILE ? DOUBTS : SIBLING_DOUBTS;
