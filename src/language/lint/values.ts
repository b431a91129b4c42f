// Checks of single values: those that come through the accumulator, divisors, and settings that cut a host off.
import { Bank, Setting } from '../../profile/global-parameters.js';
import { lockoutBy } from '../../profile/lockout.js';
import { Opcode, Operation } from '../../protocol/instructions.js';
import { UNKNOWN } from '../flow/track.js';
import { checkInstruction } from '../module-checks.js';
import type { RuleFinding, Subject } from './subject.js';

/** The range checks of SAP and SGP, for an AAP or AGP whose value is known. */
export function* checkCopiedValues({ profile, flow, settings }: Subject): Iterable<RuleFinding> {
  for (const address of flow.reachableWith(Opcode.AAP, Opcode.AGP)) {
    const [cell, value] = [flow.at(address), settings.written(address)];
    if (value === UNKNOWN) continue;
    const opcode = cell.opcode === Opcode.AAP ? Opcode.SAP : Opcode.SGP;
    const faults = checkInstruction(profile, { ...cell, opcode, value });
    for (const fault of faults)
      if (fault.code === 'value-cut' || fault.code === 'search-direction') yield { ...fault, address };
  }
}

export function* checkDivisions({ flow }: Subject): Iterable<RuleFinding> {
  for (const address of flow.reachableWith(Opcode.CALC, Opcode.CALCV)) {
    const { type, value } = flow.at(address);
    if (value !== 0 || (type !== Operation.DIV && type !== Operation.MOD)) continue;
    yield { code: 'division-by-zero', severity: 'warning', message: 'this divides by 0', address, field: 'value' };
  }
}

export function* checkLockouts({ profile, flow, settings }: Subject): Iterable<RuleFinding> {
  for (const address of flow.reachableWith(Opcode.SGP, Opcode.AGP)) {
    const parameter = profile.parameterOf(flow.at(address));
    if (parameter?.bank !== Bank.settings) continue;
    const value = settings.taken(address);
    const message = lockoutBy(profile, parameter, value === UNKNOWN ? undefined : value);
    // Few hosts look at the address that a reply is sent to.
    const severity = value === UNKNOWN || parameter.number === Setting.hostAddress ? 'note' : 'warning';
    if (message) yield { code: 'lockout', severity, message, address };
  }
}
