// What a start or restart does. Time, the machine, the EEPROM and the diagnostics outlast it.
import { STORED_VARIABLES } from '../../profile/family.js';
import { EEPROM_MAGIC, Protection, Setting } from '../../profile/global-parameters.js';
import { overwrite } from '../copy-state.js';
import { copyCoordinates } from './coordinate-commands.js';
import { axisCell, type Eeprom } from './eeprom.js';
import { type Parts, Ram } from './parts.js';

/** This lifts the read protection, so a program that had it is erased. */
export function restoreFactorySettings(eeprom: Eeprom): void {
  const wasProtected = eeprom.read('settings', Setting.codeProtection) & Protection.readBack;
  if (wasProtected) eeprom.replaceProgram({ instructions: [] });
  eeprom.restoreFactorySettings();
}

export function powerUp(parts: Omit<Parts, 'profile' | 'world'>): void {
  const { clock, log, axes, ram, eeprom, settings, interrupts, interpreter, interfaces } = parts;
  if (eeprom.read('settings', Setting.eepromMagic) !== EEPROM_MAGIC) restoreFactorySettings(eeprom);
  settings.powerUp(clock.nowUs, (spec) => eeprom.read('settings', spec.number));
  overwrite(ram, new Ram());
  if (!settings.values.doNotRestoreVariables) {
    for (let number = 0; number < STORED_VARIABLES; number++) ram.variables[number] = eeprom.read('variables', number);
  }
  for (const part of [interpreter, interrupts, interfaces]) part.powerUp();
  for (const [motor, axis] of axes.entries()) axis.powerUp((spec) => eeprom.read('axis', axisCell(motor, spec.number)));
  if (settings.values.coordinateStorage) copyCoordinates(parts, 'ram', 0);
  if (settings.values.autostart) interpreter.runFrom(0);
  log.noteEvent('the module started');
}
