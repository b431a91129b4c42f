// A speed or an acceleration of 0 where the motor needs one. It is judged there, not where the 0 is written.
import { AxisParam } from '../../profile/axis-parameters.js';
import type { Profile } from '../../profile/profile.js';
import { MoveType, Opcode, WaitEvent } from '../../protocol/instructions.js';
import { reach } from '../flow/search.js';
import { writesAxisParameter } from '../flow/settings.js';
import { isAligned } from './idioms.js';
import { startsMotor, Turning } from './motion-facts.js';
import { type RuleFinding, type Subject, severityFor } from './subject.js';

const FOR_A_MOVE = [AxisParam.maxAcceleration, AxisParam.maxPositioningSpeed];
const FOR_A_SEARCH = [AxisParam.maxAcceleration, AxisParam.referenceSearchSpeed, AxisParam.referenceSwitchSpeed];
const RATES = [...new Set([...FOR_A_MOVE, ...FOR_A_SEARCH])];

/** The parameters that must not be 0 at this instruction. */
function ratesNeeded({ flow, motion }: Subject, address: number): readonly number[] {
  const cell = flow.at(address);
  const { opcode, type, motor, value } = cell;
  if (motor !== 0) return [];
  if (opcode === Opcode.MVP) return type === MoveType.REL && value === 0 ? [] : FOR_A_MOVE;
  if (startsMotor(cell)) return opcode === Opcode.RFS ? FOR_A_SEARCH : [AxisParam.maxAcceleration];
  if (opcode === Opcode.WAIT) return type === WaitEvent.POS ? FOR_A_MOVE : [];
  if (writesAxisParameter(cell, AxisParam.targetPosition)) return isAligned(flow, address) ? [] : FOR_A_MOVE;
  if (writesAxisParameter(cell, AxisParam.targetSpeed))
    return opcode === Opcode.SAP && value === 0 ? [] : [AxisParam.maxAcceleration];
  const stops = opcode === Opcode.MST || opcode === Opcode.ROR || opcode === Opcode.ROL;
  return stops && motion.turning(address).includes(Turning.yes) ? [AxisParam.maxAcceleration] : [];
}

function describe(profile: Profile, parameter: number): Pick<RuleFinding, 'code' | 'message'> {
  if (parameter === AxisParam.maxAcceleration) {
    return { code: 'zero-acceleration', message: 'with an acceleration of 0, the motor never starts or stops' };
  }
  const effect = parameter === AxisParam.maxPositioningSpeed ? 'a move never arrives' : 'a reference search never ends';
  return { code: 'zero-speed', message: `with a ${profile.axis(0).parameter(parameter)?.title} of 0, ${effect}` };
}

export function* checkZeroRates(subject: Subject): Iterable<RuleFinding> {
  const { profile, flow, settings } = subject;
  const writes = flow.reachableWith(Opcode.SAP, Opcode.AAP, Opcode.RSAP);
  const waitsForMotor = (address: number): boolean => {
    const { opcode, type } = flow.at(address);
    return opcode === Opcode.WAIT && (type === WaitEvent.POS || type === WaitEvent.RFS);
  };
  for (const parameter of RATES) {
    const writers = writes.filter((address) => writesAxisParameter(flow.at(address), parameter));
    const raisers = writers.filter((address) => settings.taken(address) !== 0);
    if (raisers.length === writers.length) continue;
    const needing = [...flow.reachable].filter((address) => ratesNeeded(subject, address).includes(parameter));
    // A program may set a move up at speed 0, and then let it go.
    const raisedLater = reach(raisers, (address) => flow.previous(address).filter((before) => !waitsForMotor(before)));
    // A program that only sets parameters is judged at its end.
    const onlySets = ![...flow.reachable].some((address) => startsMotor(flow.at(address)));
    for (const place of needing.length === 0 && onlySets ? flow.reachableWith(Opcode.STOP) : needing) {
      const values = settings.possible(parameter, place);
      const always = severityFor(values, ({ value }) => value === 0);
      const severity = always === 'warning' && !raisedLater.has(place) ? 'warning' : 'note';
      for (const { value, address } of values) {
        if (value === 0 && address !== undefined)
          yield { ...describe(profile, parameter), severity, address, field: 'value' };
      }
    }
  }
}
