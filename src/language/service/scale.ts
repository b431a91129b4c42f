// The divisors and the microstep resolution of an instruction's axis, which give its numbers their size.
import { AxisParam } from '../../profile/axis-parameters.js';
import type { Profile } from '../../profile/profile.js';
import type { Scale } from '../../profile/units.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import { axesOf, viewOfAxis } from '../flow/axis-view.js';
import { Flow } from '../flow/graph.js';
import { Settings, writesAxisParameter } from '../flow/settings.js';
import { certain, UNKNOWN } from '../flow/track.js';
import { MAX_FLOW_INSTRUCTIONS } from '../limits.js';

export interface ScaleInUse {
  readonly profile: Profile;
  readonly scale: Scale;
  /** The parts that the program leaves open, for which `scale` has the factory value. */
  readonly assumed: ReadonlySet<keyof Scale>;
}

const SETS: readonly number[] = [Opcode.SAP, Opcode.STAP, Opcode.SGP];

export function scaleAt(profile: Profile, instructions: readonly Instruction[], address: number): ScaleInUse {
  const [axis = 0] = (instructions[address] && axesOf(profile, instructions[address])) ?? [];
  const flow = new Flow(viewOfAxis(profile, instructions.slice(0, MAX_FLOW_INSTRUCTIONS), axis));
  const settings = new Settings(profile, flow, axis);
  // A row of settings takes effect as a whole, so a divisor counts even if it is set after the speed.
  let end = address;
  while (flow.has(end + 1) && SETS.includes(flow.at(end).opcode)) end++;
  const scale = { ...profile.factoryScale };
  const assumed = new Set<keyof Scale>();
  const names: (keyof Scale)[] = ['pulseDivisor', 'rampDivisor', 'microstepResolution', 'vsense', 'encoderMode'];
  for (const name of names) {
    const valuesAt = (at: number): number[] =>
      settings
        .possible(AxisParam[name], at)
        .map((setting) => (setting.address === undefined ? UNKNOWN : setting.value));
    // Where the flow does not tell, as in a handler, a program that only ever sets one value still does.
    const writers = [...flow.reachable].filter((at) => writesAxisParameter(flow.at(at), AxisParam[name]));
    const onlyValue = certain(writers.map((at) => settings.taken(at)));
    const value = certain(valuesAt(end)) ?? onlyValue;
    if (value === undefined) assumed.add(name);
    else scale[name] = value;
  }
  return { profile, scale, assumed };
}
