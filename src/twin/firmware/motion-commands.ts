// ROR, ROL, MST, MVP and RFS.
import { MAX_INTERNAL } from '../../profile/axis-parameters.js';
import { cutToRegister } from '../../profile/parameter.js';
import { MoveType, Opcode, SearchAction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Axis } from '../axis/axis.js';
import { type Handlers, onAxis, result } from './handler.js';
import type { Needs } from './parts.js';

export function motionCommands({ profile, log, axes }: Needs<'profile' | 'log' | 'axes'>): Handlers {
  const rotate = (axis: Axis, mnemonic: string, sign: number, value: number): number => {
    const speed = cutToRegister(profile.parameter('targetSpeed'), sign * value);
    if (Math.abs(value) > MAX_INTERNAL) {
      const effect = speed === 0 ? 'stops' : `turns ${speed > 0 ? 'right' : 'left'}`;
      const message = `${mnemonic} speed ${value} is ${value > 0 ? 'above ' : 'below -'}${MAX_INTERNAL}; the module wraps it to ${speed} and ${effect}`;
      log.raise('value-cut', message, log.executingAddress, 'lower the pulse divisor (SAP 154) to go faster');
    }
    axis.rotate(speed);
    return Status.ok;
  };
  return {
    [Opcode.ROR]: onAxis(axes, (axis, { value }) => rotate(axis, 'ROR', 1, value)),
    [Opcode.ROL]: onAxis(axes, (axis, { value }) => rotate(axis, 'ROL', -1, value)),
    [Opcode.MST]: onAxis(axes, (axis) => rotate(axis, 'MST', 1, 0)),
    [Opcode.MVP]: onAxis(axes, (axis, { type, value }) => {
      if (type > MoveType.COORD) return Status.badType;
      const isRelative = type === MoveType.REL;
      const target =
        type === MoveType.COORD ? axis.coordinates[value] : isRelative ? axis.motion.position + value : value;
      if (target === undefined) return Status.badValue;
      axis.moveTo(target | 0, isRelative);
      return Status.ok;
    }),
    [Opcode.RFS]: onAxis(axes, (axis, { type }) => {
      if (type === SearchAction.STATUS) return result(axis.motion.search.state.phase);
      if (type === SearchAction.START) axis.startSearch();
      else if (type === SearchAction.STOP) axis.stopSearch();
      else return Status.badType;
      return Status.ok;
    }),
  };
}
