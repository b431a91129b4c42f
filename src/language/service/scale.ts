// The divisors and the microstep resolution of an instruction's axis, which give its numbers their size.
import { AxisParam } from '../../profile/axis-parameters.js';
import type { ParameterUnit } from '../../profile/parameter.js';
import type { Profile } from '../../profile/profile.js';
import type { Scale } from '../../profile/units.js';
import { type Instruction, instruction, Opcode } from '../../protocol/instructions.js';
import { axesOf, viewOfAxis } from '../flow/axis-view.js';
import { Flow } from '../flow/graph.js';
import { memoized } from '../flow/search.js';
import { AXIS_PARAMETER_WRITES, Settings, writesAxisParameter } from '../flow/settings.js';
import { certain, UNKNOWN } from '../flow/track.js';
import { MAX_FLOW_INSTRUCTIONS } from '../limits.js';

/** The travel for one turn of an axis in millimetres, where a rig gives it. */
export type LeadOf = (axis: number) => number | undefined;

type SettingName = Exclude<keyof Scale, 'leadMm'>;

export interface ScaleInUse {
  readonly profile: Profile;
  readonly scale: Scale;
  /** The parts that the program leaves open, for which `scale` has the factory value. */
  readonly assumed: ReadonlySet<SettingName>;
  /** Those of the assumed parts that the program does set, but not to one value that is known here. */
  readonly varying: ReadonlySet<SettingName>;
}

const SETS: readonly number[] = [Opcode.SAP, Opcode.STAP, Opcode.SGP];

const DEPENDS_ON: Partial<Record<ParameterUnit, readonly SettingName[]>> = {
  microsteps: ['microstepResolution'],
  speed: ['pulseDivisor', 'microstepResolution'],
  acceleration: ['rampDivisor', 'pulseDivisor', 'microstepResolution'],
};

export const settingsBehind = (unit: ParameterUnit | undefined): readonly SettingName[] =>
  (unit && DEPENDS_ON[unit]) ?? [];

/** What a value in this unit rests on, such as `pulse divisor 3, 64 microsteps (assumed)`. Empty if on nothing. */
export function describeScale(unit: ParameterUnit | undefined, { profile, scale, assumed }: ScaleInUse): string {
  const parts = settingsBehind(unit).map((name) => {
    const { title, unit } = profile.parameter(name);
    const setting = unit === 'resolution' ? `${2 ** scale.microstepResolution} microsteps` : `${title} ${scale[name]}`;
    return assumed.has(name) ? `${setting} (assumed)` : setting;
  });
  if (parts.length > 0 && scale.leadMm) parts.push(`a lead of ${scale.leadMm} mm`);
  return parts.join(', ');
}

/** Gives the scale at each address. The program is followed only once for each axis, however many are asked for. */
export function scalesOf(
  profile: Profile,
  instructions: readonly Instruction[],
  leadOf?: LeadOf,
): (address: number) => ScaleInUse {
  let whole: Flow | undefined;
  const viewOf = memoized((axis): [Flow, Settings] => {
    // With the closing STOP, a row of settings at the end of the program has an instruction after it too.
    whole ??= new Flow([...instructions.slice(0, MAX_FLOW_INSTRUCTIONS), instruction(Opcode.STOP)]);
    const flow = whole.withInstructions(viewOfAxis(profile, whole.instructions, axis));
    return [flow, new Settings(profile, flow, axis)];
  });
  return (address) => {
    const [axis = 0] = (instructions[address] && axesOf(profile, instructions[address])) ?? [];
    return scaleAt(profile, ...viewOf(axis), address, leadOf?.(axis));
  };
}

function scaleAt(
  profile: Profile,
  flow: Flow,
  settings: Settings,
  address: number,
  leadMm: number | undefined,
): ScaleInUse {
  // A row of settings takes effect as a whole, so a divisor counts even if it is set after the speed.
  let end = address;
  while (flow.has(end + 1) && SETS.includes(flow.at(end).opcode)) end++;
  const scale = { ...profile.factoryScale, leadMm };
  const assumed = new Set<SettingName>();
  const varying = new Set<SettingName>();
  const names: SettingName[] = ['pulseDivisor', 'rampDivisor', 'microstepResolution', 'vsense', 'encoderMode'];
  for (const name of names) {
    const possible = settings.possible(AxisParam[name], end);
    const mayBeFactory = possible.some((setting) => setting.address === undefined && setting.value !== UNKNOWN);
    // Where the flow does not tell, as in a handler, a program that only ever sets one value still does.
    const writers = flow
      .reachableWith(...AXIS_PARAMETER_WRITES)
      .filter((at) => writesAxisParameter(flow.at(at), AxisParam[name]));
    const onlyValue = certain(writers.map((at) => settings.taken(at)));
    const value = mayBeFactory ? undefined : (certain(possible.map((setting) => setting.value)) ?? onlyValue);
    if (value === undefined) assumed.add(name);
    else scale[name] = value;
    if (value === undefined && writers.length > 0) varying.add(name);
  }
  return { profile, scale, assumed, varying };
}
