// Checks of single values: those that come through the accumulator, divisors, and settings that cut a host off.
import { AsciiSetting, Bank, Setting } from '../../profile/global-parameters.js';
import { describeValue, FACTORY_SCALE } from '../../profile/units.js';
import { Opcode, Operation } from '../../protocol/instructions.js';
import { UNKNOWN } from '../flow/track.js';
import { checkInstruction, parameterOf } from '../module-checks.js';
import type { RuleFinding, Subject } from './subject.js';

/** The range checks of SAP and SGP, for an AAP or AGP whose value is known. */
export function* checkCopiedValues({ flow, settings }: Subject): Iterable<RuleFinding> {
  for (const address of flow.reachableWith(Opcode.AAP, Opcode.AGP)) {
    const [cell, value] = [flow.at(address), settings.written(address)];
    if (value === UNKNOWN) continue;
    const faults = checkInstruction({ ...cell, opcode: cell.opcode === Opcode.AAP ? Opcode.SAP : Opcode.SGP, value });
    for (const fault of faults) if (fault.code === 'value-cut') yield { ...fault, address };
  }
}

export function* checkDivisions({ flow }: Subject): Iterable<RuleFinding> {
  for (const address of flow.reachableWith(Opcode.CALC, Opcode.CALCV)) {
    const { type, value } = flow.at(address);
    if (value !== 0 || (type !== Operation.DIV && type !== Operation.MOD)) continue;
    yield { code: 'division-by-zero', severity: 'warning', message: 'this divides by 0', address, field: 'value' };
  }
}

// biome-ignore format: a table
const LINK_SETTINGS: readonly number[] = [
  Setting.baudRate, Setting.serialAddress, Setting.asciiMode, Setting.canBitRate, Setting.canId, Setting.canReplyId,
  Setting.hostAddress,
];

/** Writing the factory value is left alone: it is the way back in. */
export function* checkLockouts({ flow, settings }: Subject): Iterable<RuleFinding> {
  for (const address of flow.reachableWith(Opcode.SGP, Opcode.AGP)) {
    const parameter = parameterOf(flow.at(address));
    if (parameter?.bank !== Bank.settings || !LINK_SETTINGS.includes(parameter.number)) continue;
    const value = settings.taken(address);
    let change = `sets the ${parameter.title} to ${describeValue(parameter, value, FACTORY_SCALE) ?? value}`;
    if (value === UNKNOWN) change = `may change the ${parameter.title}`;
    else if (parameter.number === Setting.asciiMode) {
      if ((value & AsciiSetting.startInAscii) === 0) continue;
      change = 'makes the module start up in ASCII mode';
    } else if (value === parameter.default) continue;
    // Few hosts look at the address that a reply is sent to.
    const severity = value === UNKNOWN || parameter.number === Setting.hostAddress ? 'note' : 'warning';
    yield {
      code: 'lockout',
      severity,
      message: `this ${change}; that is stored at once, and can lock the host out`,
      address,
    };
  }
}
