// SCO, GCO, CCO and ACO. Coordinate 0 never goes to the EEPROM.
import { COORDINATES, EEPROM_MOTOR } from '../../profile/family.js';
import { Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import { axisCell } from './eeprom.js';
import { fromAccumulator, type Handler, type Handlers, onAxis, result, UNCHANGED } from './handler.js';
import type { Needs } from './parts.js';

/** Copies one coordinate of every axis to or from the EEPROM, or all of them for coordinate 0. */
export function copyCoordinates({ axes, eeprom }: Needs<'axes' | 'eeprom'>, to: 'eeprom' | 'ram', which: number): void {
  for (const [motor, { coordinates }] of axes.entries()) {
    for (let slot = which || 1; slot <= (which || COORDINATES - 1); slot++) {
      if (to === 'ram') coordinates[slot] = eeprom.read('coordinates', axisCell(motor, slot));
      else eeprom.write('coordinates', axisCell(motor, slot), coordinates[slot] ?? 0);
    }
  }
}

export function coordinateCommands(parts: Needs<'axes' | 'eeprom' | 'settings' | 'interpreter'>): Handlers {
  const { axes, eeprom, settings, interpreter } = parts;
  const set = onAxis(axes, ({ coordinates }, { type: slot, motor, value }) => {
    if (slot >= COORDINATES) return Status.badType;
    const isStored = slot > 0 && settings.values.coordinateStorage !== 0;
    if (coordinates[slot] === value && !isStored) return UNCHANGED;
    coordinates[slot] = value;
    if (isStored) eeprom.write('coordinates', axisCell(motor, slot), value);
    return Status.ok;
  });
  const get = onAxis(axes, ({ coordinates }, { type: slot }) =>
    slot < COORDINATES ? result(coordinates[slot] ?? 0) : Status.badType,
  );
  /** With motor 255 the command copies instead. */
  const orCopy = (handler: Handler, to: 'eeprom' | 'ram'): Handler => {
    return (command) => {
      if (command.motor !== EEPROM_MOTOR) return handler(command);
      if (command.type >= COORDINATES) return Status.badType;
      copyCoordinates(parts, to, command.type);
      return Status.ok;
    };
  };
  return {
    [Opcode.SCO]: orCopy(set, 'eeprom'),
    [Opcode.GCO]: orCopy(get, 'ram'),
    [Opcode.CCO]: onAxis(axes, (axis, command) => {
      const outcome = set({ ...command, value: axis.motion.position });
      return outcome === UNCHANGED && axis.isMoving ? Status.ok : outcome;
    }),
    [Opcode.ACO]: fromAccumulator(interpreter, set),
  };
}
