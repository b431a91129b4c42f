// ROR, ROL, MST, MVP and RFS, and their forms that take the value from the accumulator.
import { axisMaskOf } from '../../profile/axis-masks.js';
import { MAX_INTERNAL } from '../../profile/axis-parameters.js';
import { COORDINATES } from '../../profile/family.js';
import { cutToRegister } from '../../profile/parameter.js';
import { type Instruction, MoveType, Opcode, SearchAction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Axis } from '../axis/axis.js';
import { fromAccumulator, type Handler, type Handlers, onAxis, result, succeeded } from './handler.js';
import { interpolate } from './interpolation.js';
import type { Needs } from './parts.js';

const groupIndexOf = (axis: Axis): number => axis.parts.registers.acting.groupIndex;

export function motionCommands({
  profile,
  log,
  axes,
  interpreter,
}: Needs<'profile' | 'log' | 'axes' | 'interpreter'>): Handlers {
  const targetSpeed = profile.parameter('targetSpeed');

  /** Acts on the axis, and on every other with the same group index. `action` gives whether it has changed nothing. */
  function onGroup(action: (axis: Axis, command: Instruction) => boolean): Handler {
    return onAxis(axes, (axis, command) => {
      const index = groupIndexOf(axis);
      if (index === 0) return succeeded(action(axis, command));
      const members = axes.filter((member) => groupIndexOf(member) === index);
      return succeeded(members.map((member) => action(member, command)).every(Boolean));
    });
  }

  const rotating = (mnemonic: string, sign: number): Handler =>
    onGroup((axis, { value }) => {
      const speed = cutToRegister(targetSpeed, sign * value);
      if (Math.abs(value) > MAX_INTERNAL) {
        const effect = speed === 0 ? 'stops' : `turns ${speed > 0 ? 'right' : 'left'}`;
        const message = `${mnemonic} speed ${value} is ${value > 0 ? 'above ' : 'below -'}${MAX_INTERNAL}; the module wraps it to ${speed} and ${effect}`;
        axis.parts.log.raise(
          'value-cut',
          message,
          log.executingAddress,
          'lower the pulse divisor (SAP 154) to go faster',
        );
      }
      return axis.rotate(speed);
    });

  const moveToCoordinate: Handler = (command) => {
    const { motor, value: slot } = command;
    const mask = axisMaskOf(profile, command);
    const moving = (mask?.axes ?? [motor]).flatMap((number) => axes[number] ?? []);
    if ((!mask && moving.length === 0) || slot < 0 || slot >= COORDINATES) return Status.badValue;
    if (!mask?.interpolates)
      return succeeded(moving.map((axis) => axis.moveTo(axis.coordinates[slot] as number)).every(Boolean));
    interpolate(log, moving, slot);
    return Status.ok;
  };
  const moveTo = onGroup((axis, { value }) => axis.moveTo(value));
  const moveBy = onGroup((axis, { value }) => axis.moveTo((axis.motion.position + value) | 0, true));
  const badType = onAxis(axes, () => Status.badType);
  const byType = (handlers: Handlers): Handler => {
    return (command) => (handlers[command.type] ?? badType)(command);
  };

  const [right, left] = [rotating('ROR', 1), rotating('ROL', -1)];
  const move = byType({ [MoveType.ABS]: moveTo, [MoveType.REL]: moveBy, [MoveType.COORD]: moveToCoordinate });
  return {
    [Opcode.ROR]: right,
    [Opcode.ROL]: left,
    [Opcode.MST]: onGroup((axis) => axis.rotate(0)),
    [Opcode.MVP]: move,
    [Opcode.RORA]: fromAccumulator(interpreter, right),
    [Opcode.ROLA]: fromAccumulator(interpreter, left),
    [Opcode.MVPA]: fromAccumulator(interpreter, move),
    [Opcode.RFS]: byType({
      [SearchAction.START]: onGroup((axis) => {
        axis.startSearch();
        return false;
      }),
      [SearchAction.STOP]: onGroup((axis) => axis.stopSearch()),
      [SearchAction.STATUS]: onAxis(axes, (axis) => result(axis.motion.search.state.phase)),
    }),
  };
}
