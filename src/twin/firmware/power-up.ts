// What a start or restart does. Time, the machine, the EEPROM and the diagnostics outlast it.
import { AXIS_PARAMETERS } from '../../profile/axis-parameters.js';
import { EEPROM_MAGIC, GLOBAL_PARAMETERS, Protection, Setting } from '../../profile/global-parameters.js';
import { COORDINATES, STORED_VARIABLES, USER_VARIABLES } from '../../profile/module.js';
import { cutToRegister } from '../../profile/parameter.js';
import type { Board } from '../board.js';
import { initialCoolStep } from '../chips/cool-step.js';
import { initialDriver } from '../chips/driver.js';
import { initialRamp } from '../chips/ramp.js';
import { initialRegisters, setRegister } from '../chips/registers.js';
import { initialDrive } from '../drive.js';
import { shaftAt } from '../machine/shaft.js';
import { overwrite } from '../plain-data.js';
import { restoreCoordinate } from './coordinate-commands.js';
import { initialInterpreter } from './interpreter.js';
import { initialInterrupts } from './interrupts.js';
import { initialMotion } from './motion.js';
import { initialMotionTraps } from './motion-traps.js';
import { initialSearch } from './reference-search.js';
import { initialSettings } from './settings.js';

export interface Ram {
  variables: Int32Array;
  coordinates: Int32Array;
  outputs: number;
  downloading: boolean;
  downloadAddress: number;
}

export function initialRam(): Ram {
  return {
    variables: new Int32Array(USER_VARIABLES),
    coordinates: new Int32Array(COORDINATES),
    outputs: 0,
    downloading: false,
    downloadAddress: 0,
  };
}

/** This lifts the read protection, so a program that had it is erased. */
export function restoreFactorySettings({ eeprom }: Board): void {
  if (eeprom.read('settings', Setting.codeProtection) & Protection.readBack)
    eeprom.replaceProgram({ instructions: [] });
  eeprom.restoreFactorySettings();
}

function loadStoredValues(board: Board): void {
  const { eeprom, settings, registers, ram } = board;
  overwrite(settings.state, initialSettings(board.clock.nowUs, settings.state.random));
  overwrite(registers, initialRegisters());
  overwrite(ram, initialRam());
  for (const spec of GLOBAL_PARAMETERS) {
    if (spec.access === 'RWE') settings.set(spec, cutToRegister(spec, eeprom.read('settings', spec.number)));
  }
  for (const spec of AXIS_PARAMETERS) {
    if (spec.access === 'RWE') setRegister(registers, spec, cutToRegister(spec, eeprom.read('axis', spec.number)));
  }
  if (!settings.values.doNotRestoreVariables) {
    for (let number = 0; number < STORED_VARIABLES; number++) ram.variables[number] = eeprom.read('variables', number);
  }
  if (settings.values.coordinateStorage) for (let slot = 1; slot < COORDINATES; slot++) restoreCoordinate(board, slot);
}

/** The shaft stays where it is, and both counters start from 0 there. */
function resetMotion({ motion, clock: { nowUs }, registers }: Board): void {
  const { ramp, drive } = motion;
  const shaftFine = drive.shaftFineAt(nowUs);
  overwrite(motion.state, initialMotion());
  overwrite(motion.search.state, initialSearch());
  overwrite(ramp.state, initialRamp());
  overwrite(drive.state, initialDrive());
  overwrite(drive.shaft.state, shaftAt(shaftFine));
  overwrite(drive.driver.state, initialDriver(nowUs));
  overwrite(drive.driver.coolStep.state, initialCoolStep());
  drive.encoder.setPrescaler(shaftFine, registers.acting.encoderPrescaler);
  drive.encoder.setValue(shaftFine, 0);
  ramp.replan(nowUs);
  motion.update();
}

export function powerUp(board: Board): void {
  const { eeprom, interpreter, link } = board;
  if (eeprom.read('settings', Setting.eepromMagic) !== EEPROM_MAGIC) restoreFactorySettings(board);
  loadStoredValues(board);
  overwrite(interpreter.state, initialInterpreter());
  overwrite(board.interrupts.state, initialInterrupts());
  overwrite(board.motionTraps.state, initialMotionTraps());
  overwrite(link.state, link.initialState());
  resetMotion(board);
  link.noteCommand('serial');
  link.noteCommand('can');
  if (board.settings.values.autostart) interpreter.runFrom(0);
  board.tell('the module started');
}
