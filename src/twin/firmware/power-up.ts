// What a start or restart does. Time, the machine, the EEPROM and the diagnostics outlast it.
import { STORED_VARIABLES } from '../../profile/family.js';
import { EEPROM_MAGIC, Protection, Setting } from '../../profile/global-parameters.js';
import { LOADER_SETTINGS } from '../boot-loader/loader-settings.js';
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

type Restarted = Omit<Parts, 'profile' | 'world'>;

/** `callsLoader`: the boot loader stays active even if there is a firmware to start. */
export function powerUp(parts: Restarted, callsLoader = false): void {
  if (parts.loader.powerUp(callsLoader)) stayInLoader(parts);
  else startFirmware(parts);
}

/** The firmware's parts are left idle, as a processor that was reset leaves its pins. */
function stayInLoader({ clock, axes, ram, settings, interrupts, interpreter, interfaces }: Restarted): void {
  const fixed: Readonly<Record<string, number>> = LOADER_SETTINGS;
  settings.powerUp(clock.nowUs, (spec) => fixed[spec.name] ?? spec.default ?? 0);
  overwrite(ram, new Ram());
  for (const part of [interpreter, interrupts, interfaces]) part.powerUp();
  for (const axis of axes) axis.switchOff();
}

function startFirmware(parts: Restarted): void {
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
