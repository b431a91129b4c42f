// SAP, GAP, STAP, RSAP and AAP.
import type { AxisParameterName } from '../../profile/axis-parameters.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Axis } from '../axis/axis.js';
import { axisCell } from './eeprom.js';
import {
  type Access,
  fitRegister,
  fromAccumulator,
  type Handler,
  type Handlers,
  noteIfLater,
  type Outcome,
  onAxis,
  result,
} from './handler.js';
import type { Needs } from './parts.js';

type Action = (axis: Axis, spec: ParameterSpec<AxisParameterName>, command: Instruction) => Outcome;

export function axisCommands(
  parts: Needs<'profile' | 'log' | 'axes' | 'eeprom' | 'settings' | 'interpreter'>,
): Handlers {
  const { profile, log, axes, eeprom, settings, interpreter } = parts;
  /** Looks the parameter up, and refuses one whose access lacks this letter. */
  const onParameter = (access: Access, action: Action): Handler =>
    onAxis(axes, (axis, command) => {
      const spec = profile.axisParameter(command.type);
      if (!spec?.access.includes(access)) return Status.badType;
      noteIfLater(parts, spec, access);
      return action(axis, spec, command);
    });
  const set = onParameter('W', (axis, spec, { value }) => {
    axis.write(spec, fitRegister(log, spec, value));
    return Status.ok;
  });
  return {
    [Opcode.SAP]: set,
    [Opcode.AAP]: fromAccumulator(interpreter, set),
    [Opcode.GAP]: onParameter('R', (axis, spec) => result(axis.read(spec))),
    [Opcode.STAP]: onParameter('E', (axis, { name, number }, { motor }) => {
      if (settings.values.eepromLock) return Status.eepromLocked;
      eeprom.write('axis', axisCell(motor, number), axis.parts.registers.written[name]);
      return Status.ok;
    }),
    [Opcode.RSAP]: onParameter('E', (axis, spec, { motor }) => {
      axis.write(spec, eeprom.read('axis', axisCell(motor, spec.number)));
      return Status.ok;
    }),
  };
}
