// SGP, GGP, STGP, RSGP and AGP.
import {
  Bank,
  type GlobalParameterName,
  globalParameter,
  LockCode,
  Protection,
  Setting,
} from '../../profile/global-parameters.js';
import { lockoutBy } from '../../profile/lockout.js';
import { nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import { Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Board } from '../board.js';
import { fitRegister, fromAccumulator, giveResult, type Handler, type Handlers, noteIfLater } from './handler.js';
import { globalReader } from './reads.js';

/** Looks the parameter up, and refuses one whose access lacks this letter. Bank 1 exists, but is empty. */
function onParameter(
  access: 'R' | 'W' | 'E',
  action: (board: Board, spec: ParameterSpec, value: number) => number,
): Handler {
  return (board, { type, motor: bank, value }) => {
    if (bank > Bank.interrupts) return Status.badValue;
    const spec = globalParameter(type, bank);
    if (!spec?.access.includes(access)) return Status.badType;
    noteIfLater(board, spec, access);
    return action(board, spec, value);
  };
}

/** A stored setting goes to the EEPROM with every write. */
function storeSetting(board: Board, spec: ParameterSpec, value: number): number {
  const { settings, eeprom } = board;
  const lifted =
    spec.number === Setting.codeProtection && settings.values.codeProtection & ~value & Protection.readBack;
  if (lifted) eeprom.replaceProgram({ instructions: [] });
  const change =
    value === settings.state.written[spec.name as GlobalParameterName]
      ? undefined
      : lockoutBy(spec, nearestValid(spec, value));
  if (change) board.log.raise('lockout', change);
  settings.set(spec, value);
  eeprom.write('settings', spec.number, value);
  if (spec.number === Setting.serialHeartbeat) board.link.noteCommand('serial');
  if (spec.number === Setting.canHeartbeat) board.link.noteCommand('can');
  if (spec.number === Setting.shutdownPin) board.motion.update();
  return Status.ok;
}

function writeSetting(board: Board, spec: ParameterSpec, value: number): number {
  if (spec.number === Setting.eepromLock) {
    if (value !== LockCode.lock && value !== LockCode.unlock) return Status.badValue;
    return storeSetting(board, spec, Number(value === LockCode.lock));
  }
  if (spec.access === 'RWE') {
    return board.settings.values.eepromLock
      ? Status.eepromLocked
      : storeSetting(board, spec, fitRegister(board, spec, value));
  }
  if (spec.number === Setting.tickTimer) board.settings.setTickTimer(board.clock.nowUs, value);
  else board.settings.set(spec, value);
  return Status.ok;
}

const set = onParameter('W', (board, spec, value) => {
  if (spec.bank === Bank.settings) return writeSetting(board, spec, value);
  if (spec.bank === Bank.variables) board.ram.variables[spec.number] = value;
  else board.interrupts.configure(spec.number, fitRegister(board, spec, value));
  return Status.ok;
});

export const GLOBAL_COMMANDS: Handlers = {
  [Opcode.SGP]: set,
  [Opcode.AGP]: fromAccumulator(set),
  [Opcode.GGP]: onParameter('R', (board, spec) => {
    const random = spec.bank === Bank.settings && spec.number === Setting.randomNumber;
    return giveResult(board, random ? board.settings.nextRandom() : globalReader(spec)(board, board.clock.nowUs));
  }),
  // A setting of bank 0 is always the same in RAM and in the EEPROM, so for it these two write nothing.
  [Opcode.STGP]: onParameter('E', ({ settings, eeprom, ram }, { bank, number }) => {
    if (settings.values.eepromLock) return Status.eepromLocked;
    if (bank === Bank.variables) eeprom.write('variables', number, ram.variables[number] ?? 0);
    // The reply still vouches for the setting, which an earlier save may have failed to keep.
    else eeprom.version++;
    return Status.ok;
  }),
  [Opcode.RSGP]: onParameter('E', ({ eeprom, ram }, { bank, number }) => {
    if (bank === Bank.variables) ram.variables[number] = eeprom.read('variables', number);
    return Status.ok;
  }),
};
