// A command from a host: control commands, the download, and the rest through `perform`.
import { inMemory, PROGRAM_CELLS } from '../../profile/family.js';
import { Protection } from '../../profile/global-parameters.js';
import { Boot, entersLoader } from '../../protocol/boot-loader.js';
import {
  CONFIRMATION,
  Control,
  DOWNLOAD_STATE,
  FIRST_CONTROL_OPCODE,
  packStatus,
  RunType,
  StatusType,
} from '../../protocol/control.js';
import type { Answer } from '../../protocol/frames.js';
import { type Instruction, MoveType, Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Origin } from '../api.js';
import { type Handler, type Outcome, result, UNCHANGED } from './handler.js';
import type { Parts } from './parts.js';
import { powerUp, restoreFactorySettings } from './power-up.js';

/** Gives undefined where the module sends no reply. */
export type DirectMode = (command: Instruction, origin: Origin) => Answer | undefined;

/** The commands that get a reply while replies are suppressed. */
const ALWAYS_ANSWERED: readonly number[] = [Opcode.GAP, Opcode.GGP, Opcode.GIO];

export function directMode(parts: Omit<Parts, 'world'>, perform: Handler, singleStep: () => void): DirectMode {
  const { profile, log, axes, ram, eeprom, settings, interpreter, interfaces, loader } = parts;

  function applicationStatus(type: number): Outcome {
    const { mode, pc, accumulator, x } = interpreter.state;
    const status = { state: ram.downloading ? DOWNLOAD_STATE : mode, waiting: interpreter.isWaiting };
    if (type === StatusType.state) return result(packStatus({ ...status, address: ram.downloadAddress }));
    if (type === StatusType.programCounter) return result(packStatus({ ...status, address: pc }));
    if (type === StatusType.accumulator) return result(accumulator);
    return type === StatusType.x ? result(x) : Status.badType;
  }

  function control(command: Instruction, origin: Origin): Outcome | undefined {
    const { opcode, type, value } = command;
    switch (opcode) {
      case Control.stop:
        interpreter.stop();
        break;
      case Control.run:
        if (type === RunType.continue) interpreter.run();
        else if (type !== RunType.fromAddress) return Status.badType;
        else if (inMemory(value)) interpreter.runFrom(value);
        else return Status.badValue;
        break;
      case Control.step:
        singleStep();
        break;
      case Control.reset:
        interpreter.reset();
        break;
      case Control.startDownload:
        if (!inMemory(value)) return Status.badValue;
        interpreter.stop();
        ram.downloading = true;
        ram.downloadAddress = value;
        break;
      case Control.endDownload:
        ram.downloading = false;
        eeprom.version++;
        break;
      case Control.readCell:
        if (!inMemory(value)) return Status.badValue;
        if (settings.values.codeProtection & Protection.readBack) return Status.notAvailable;
        return { ...result(value), cell: eeprom.cell(value) };
      case Control.applicationStatus:
        return applicationStatus(type);
      case Control.version:
        return loader.tellVersion(command);
      case Control.factoryReset:
        if (value !== CONFIRMATION) return Status.badValue;
        restoreFactorySettings(eeprom);
        powerUp(parts);
        return undefined;
      case Control.reportTargetReached:
        return result(interfaces.subscribe(origin, type, value));
      case Control.enterAscii:
        if (!profile.has('asciiMode')) return Status.unknownInstruction;
        interfaces.setAscii(origin.port, true);
        break;
      case Control.restart:
        if (value === CONFIRMATION) powerUp(parts);
        break;
      case Boot.enterLoader:
        if (!entersLoader(command)) break;
        powerUp(parts, true);
        return undefined;
      default:
        return Status.unknownInstruction;
    }
    return Status.ok;
  }

  function download(cell: Instruction): number {
    if (settings.values.codeProtection & Protection.overwrite) return Status.writeProtected;
    if (ram.downloadAddress >= PROGRAM_CELLS) {
      const message = `the download goes past the ${PROGRAM_CELLS} cells of program memory, so its end is lost`;
      log.raise('program-too-long', message);
      return Status.memoryFull;
    }
    eeprom.writeCell(ram.downloadAddress++, cell);
    return Status.stored;
  }

  function ordinary(command: Instruction): Outcome {
    if (ram.downloading) return download(command);
    if (profile.instruction(command.opcode)?.use === 'program') return Status.notAvailable;
    const performed = perform(command);
    const outcome = performed === UNCHANGED ? Status.ok : performed;
    // Only the reply has the new target: in a program, MVP REL leaves the accumulator alone.
    const moved = command.opcode === Opcode.MVP && command.type === MoveType.REL ? axes[command.motor] : undefined;
    const tellsTarget = moved && profile.replyToRelativeMove === 'target';
    return tellsTarget ? result(moved.parts.registers.acting.targetPosition) : outcome;
  }

  function inFirmware(command: Instruction, origin: Origin): Outcome | undefined {
    interfaces.noteCommand(origin.port);
    const outcome = command.opcode >= FIRST_CONTROL_OPCODE ? control(command, origin) : ordinary(command);
    interpreter.poll();
    return settings.values.suppressReplies && !ALWAYS_ANSWERED.includes(command.opcode) ? undefined : outcome;
  }

  return (command, origin) => {
    const outcome = loader.state.isActive ? loader.execute(command) : inFirmware(command, origin);
    // A status alone echoes the command's value.
    return typeof outcome === 'number' ? { status: outcome, value: command.value } : outcome;
  };
}
