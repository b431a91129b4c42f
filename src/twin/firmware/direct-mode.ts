// A command from a host: control commands, the download, and the rest through `perform`.
import { Protection } from '../../profile/global-parameters.js';
import { PROGRAM_CELLS, VERSION_NUMBER, VERSION_TEXT } from '../../profile/module.js';
import {
  CONFIRMATION,
  Control,
  DOWNLOAD_STATE,
  FIRST_CONTROL_OPCODE,
  packStatus,
  ReportType,
  RunType,
  StatusType,
  VersionType,
} from '../../protocol/control.js';
import type { Answer } from '../../protocol/frames.js';
import { type Instruction, instructionSpec, MoveType, Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Origin } from '../api.js';
import type { Board } from '../board.js';
import { perform } from './commands.js';
import { MOTOR_MASK } from './link.js';
import { powerUp, restoreFactorySettings } from './power-up.js';
import { inMemory } from './quick-loop.js';

/** A status alone echoes the command's value. `null` is no reply at all. */
type Outcome = number | Answer | null;

const done = (value: number): Answer => ({ status: Status.ok, value });

/** A control command that cannot fail. */
const always = (action: (board: Board, command: Instruction, origin: Origin) => void) => {
  return (board: Board, command: Instruction, origin: Origin): Outcome => {
    action(board, command, origin);
    return Status.ok;
  };
};

const CONTROLS: Readonly<Record<number, (board: Board, command: Instruction, origin: Origin) => Outcome>> = {
  [Control.stop]: always(({ interpreter }) => interpreter.stop()),
  [Control.run]: ({ interpreter }, { type, value }) => {
    if (type === RunType.continue) interpreter.run();
    else if (type !== RunType.fromAddress) return Status.badType;
    else if (inMemory(value)) interpreter.runFrom(value);
    else return Status.badValue;
    return Status.ok;
  },
  [Control.step]: always(({ interpreter }) => interpreter.singleStep()),
  [Control.reset]: always(({ interpreter, motion }) => {
    interpreter.reset();
    motion.update();
  }),
  [Control.startDownload]: ({ interpreter, ram }, { value }) => {
    if (!inMemory(value)) return Status.badValue;
    interpreter.stop();
    ram.downloading = true;
    ram.downloadAddress = value;
    return Status.ok;
  },
  [Control.endDownload]: always(({ ram, eeprom }) => {
    ram.downloading = false;
    eeprom.version++;
  }),
  [Control.readCell]: ({ settings, eeprom }, { value }) => {
    if (!inMemory(value)) return Status.badValue;
    if (settings.values.codeProtection & Protection.readBack) return Status.notAvailable;
    return { ...done(value), cell: eeprom.cell(value) };
  },
  [Control.applicationStatus]: ({ interpreter, ram }, { type }) => {
    const { mode, pc, accumulator, x } = interpreter.state;
    const status = { state: ram.downloading ? DOWNLOAD_STATE : mode, waiting: interpreter.isWaiting };
    if (type === StatusType.state) return done(packStatus({ ...status, address: ram.downloadAddress }));
    if (type === StatusType.programCounter) return done(packStatus({ ...status, address: pc }));
    if (type === StatusType.accumulator) return done(accumulator);
    return type === StatusType.x ? done(x) : Status.badType;
  },
  [Control.version]: (_board, { type, value }) => {
    if (type === VersionType.text) return { ...done(value), text: VERSION_TEXT };
    return type === VersionType.number ? done(VERSION_NUMBER) : Status.badType;
  },
  [Control.factoryReset]: (board, { value }) => {
    if (value !== CONFIRMATION) return Status.badValue;
    restoreFactorySettings(board);
    powerUp(board);
    return null;
  },
  [Control.reportTargetReached]: ({ link }, { type, value }, origin) => {
    link.subscribe(origin, type !== ReportType.always ? 'once' : value & MOTOR_MASK ? 'always' : 'never');
    return done(MOTOR_MASK);
  },
  [Control.enterAscii]: always(({ link }, _command, { port }) => link.setAscii(port, true)),
  [Control.restart]: always((board, { value }) => value === CONFIRMATION && powerUp(board)),
};

function download({ ram, settings, eeprom, log }: Board, cell: Instruction): number {
  if (settings.values.codeProtection & Protection.overwrite) return Status.writeProtected;
  if (ram.downloadAddress >= PROGRAM_CELLS) {
    log.raise(
      'program-too-long',
      `the download goes past the ${PROGRAM_CELLS} cells of program memory, so its end is lost`,
    );
    return Status.memoryFull;
  }
  eeprom.writeCell(ram.downloadAddress++, cell);
  return Status.stored;
}

function outcomeOf(board: Board, command: Instruction, origin: Origin): Outcome {
  if (command.opcode >= FIRST_CONTROL_OPCODE) {
    const control = CONTROLS[command.opcode];
    return control ? control(board, command, origin) : Status.unknownInstruction;
  }
  if (board.ram.downloading) return download(board, command);
  if (instructionSpec(command.opcode)?.use === 'program') return Status.notAvailable;
  const status = perform(board, command);
  if (status !== Status.ok) return status;
  // The new target is no result: in a program, MVP REL leaves the accumulator alone.
  if (command.opcode === Opcode.MVP && command.type === MoveType.REL)
    return done(board.registers.acting.targetPosition);
  return board.result === undefined ? status : done(board.result);
}

/** Undefined where the module sends no reply. */
export function executeDirectly(board: Board, command: Instruction, origin: Origin): Answer | undefined {
  board.link.noteCommand(origin.port);
  const outcome = outcomeOf(board, command, origin);
  board.interpreter.poll();
  return typeof outcome === 'number' ? { status: outcome, value: command.value } : (outcome ?? undefined);
}
