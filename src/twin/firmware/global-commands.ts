// SGP, GGP, STGP, RSGP and AGP.
import { Bank, LockCode, Protection, Setting, type SettingName } from '../../profile/global-parameters.js';
import { lockoutBy } from '../../profile/lockout.js';
import { nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import { Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import { allows, fitRegister, fromAccumulator, type Handler, type Handlers, type Outcome, result } from './handler.js';
import type { Parts } from './parts.js';
import { globalReader } from './reads.js';

const ACT_ON_AXES: readonly number[] = [Setting.shutdownPin, Setting.switchPolarity, Setting.reverseShaft];

export function globalCommands(parts: Omit<Parts, 'world'>): Handlers {
  const { profile, clock, log, axes, ram, eeprom, settings, interrupts, interpreter, interfaces } = parts;

  /** Bank 1 exists, but is empty. */
  function onParameter(access: 'R' | 'W' | 'E', action: (spec: ParameterSpec, value: number) => Outcome): Handler {
    return ({ type, motor: bank, value }) => {
      if (bank > Bank.interrupts) return Status.badValue;
      const spec = profile.globalParameter(type, bank);
      return spec && allows(parts, spec, access) ? action(spec, value) : Status.badType;
    };
  }

  /** A stored setting goes to the EEPROM with every write. */
  function storeSetting(spec: ParameterSpec, value: number): number {
    const { number } = spec;
    const lifted = number === Setting.codeProtection && settings.values.codeProtection & ~value & Protection.readBack;
    if (lifted) eeprom.replaceProgram({ instructions: [] });
    const isChange = value !== settings.state.registers.written[spec.name as SettingName];
    const lockout = isChange && lockoutBy(profile, spec, nearestValid(spec, value));
    if (lockout) log.raise('lockout', lockout);
    settings.set(spec, value);
    eeprom.write('settings', number, value);
    if (number === Setting.serialHeartbeat) interfaces.noteCommand('serial');
    if (number === Setting.canHeartbeat) interfaces.noteCommand('can');
    if (ACT_ON_AXES.includes(number)) for (const axis of axes) axis.update();
    return Status.ok;
  }

  function writeSetting(spec: ParameterSpec, value: number): number {
    if (spec.number === Setting.eepromLock) {
      if (value !== LockCode.lock && value !== LockCode.unlock) return Status.badValue;
      return storeSetting(spec, Number(value === LockCode.lock));
    }
    if (spec.access === 'RWE') {
      return settings.values.eepromLock ? Status.eepromLocked : storeSetting(spec, fitRegister(log, spec, value));
    }
    if (spec.number === Setting.tickTimer) settings.setTickTimer(clock.nowUs, value);
    else if (spec.number === Setting.randomNumber) settings.seedRandom(value);
    else settings.set(spec, fitRegister(log, spec, value));
    return Status.ok;
  }

  const set = onParameter('W', (spec, value) => {
    if (spec.bank === Bank.settings) return writeSetting(spec, value);
    if (spec.bank === Bank.variables) ram.variables[spec.number] = value;
    else interrupts.configure(spec.number, fitRegister(log, spec, value));
    return Status.ok;
  });
  return {
    [Opcode.SGP]: set,
    [Opcode.AGP]: fromAccumulator(interpreter, set),
    [Opcode.GGP]: onParameter('R', (spec) =>
      result(spec.name === 'randomNumber' ? settings.nextRandom() : globalReader(parts, spec)(clock.nowUs)),
    ),
    // A setting of bank 0 is always the same in RAM and in the EEPROM, so for it these two write nothing.
    [Opcode.STGP]: onParameter('E', ({ bank, number }) => {
      if (settings.values.eepromLock) return Status.eepromLocked;
      if (bank === Bank.variables) eeprom.write('variables', number, ram.variables[number] ?? 0);
      // The reply still vouches for the setting, which an earlier save may have failed to keep.
      else eeprom.version++;
      return Status.ok;
    }),
    [Opcode.RSGP]: onParameter('E', ({ bank, number }) => {
      if (bank === Bank.variables) ram.variables[number] = eeprom.read('variables', number);
      return Status.ok;
    }),
  };
}
