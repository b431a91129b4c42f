// SCO, GCO, CCO and ACO. Coordinate 0 never goes to the EEPROM.
import { COORDINATES, EEPROM_MOTOR } from '../../profile/module.js';
import { Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Board } from '../board.js';
import { fromAccumulator, giveResult, type Handler, type Handlers, onMotor } from './handler.js';

function store({ eeprom, ram }: Board, slot: number): void {
  eeprom.write('coordinates', slot, ram.coordinates[slot] ?? 0);
}

export function restoreCoordinate({ eeprom, ram }: Board, slot: number): void {
  ram.coordinates[slot] = eeprom.read('coordinates', slot);
}

const set = onMotor((board, { type: slot, value }) => {
  if (slot >= COORDINATES) return Status.badType;
  board.ram.coordinates[slot] = value;
  if (slot > 0 && board.settings.values.coordinateStorage) store(board, slot);
  return Status.ok;
});

const get = onMotor((board, { type: slot }) =>
  slot < COORDINATES ? giveResult(board, board.ram.coordinates[slot] ?? 0) : Status.badType,
);

/** With motor 255 the command copies one coordinate, or all of them for coordinate 0. */
function orCopy(handler: Handler, copy: (board: Board, slot: number) => void): Handler {
  return (board, command) => {
    const { type, motor } = command;
    if (motor !== EEPROM_MOTOR) return handler(board, command);
    if (type >= COORDINATES) return Status.badType;
    for (let slot = 1; slot < COORDINATES; slot++) if (type === 0 || type === slot) copy(board, slot);
    return Status.ok;
  };
}

export const COORDINATE_COMMANDS: Handlers = {
  [Opcode.SCO]: orCopy(set, store),
  [Opcode.GCO]: orCopy(get, restoreCoordinate),
  [Opcode.CCO]: (board, command) => set(board, { ...command, value: board.motion.position }),
  [Opcode.ACO]: fromAccumulator(set),
};
