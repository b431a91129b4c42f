// SAP, GAP, STAP, RSAP and AAP.
import type { AxisParameterName } from '../../profile/axis-parameters.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Axis } from '../axis/axis.js';
import { axisCell } from './eeprom.js';
import {
  allows,
  fitRegister,
  fromAccumulator,
  type Handler,
  type Handlers,
  onAxis,
  result,
  succeeded,
} from './handler.js';
import type { Needs } from './parts.js';

type Action = (axis: Axis, spec: ParameterSpec<AxisParameterName>, command: Instruction) => ReturnType<Handler>;

export function axisCommands(
  parts: Needs<'profile' | 'log' | 'axes' | 'eeprom' | 'settings' | 'interpreter'>,
): Handlers {
  const { axes, eeprom, settings, interpreter } = parts;
  const onParameter = (access: 'R' | 'W' | 'E', action: Action): Handler =>
    onAxis(axes, (axis, command) => {
      const spec = axis.parts.axisProfile.parameter(command.type);
      return spec && allows(parts, spec, access) ? action(axis, spec, command) : Status.badType;
    });
  const set = onParameter('W', (axis, spec, { value }) =>
    succeeded(axis.write(spec, fitRegister(axis.parts.log, spec, value))),
  );
  return {
    [Opcode.SAP]: set,
    [Opcode.AAP]: fromAccumulator(interpreter, set),
    [Opcode.GAP]: onParameter('R', (axis, spec) => result(axis.read(spec))),
    [Opcode.STAP]: onParameter('E', (axis, { name, number }, { motor }) => {
      if (settings.values.eepromLock) return Status.eepromLocked;
      eeprom.write('axis', axisCell(motor, number), axis.parts.registers.written[name]);
      return Status.ok;
    }),
    [Opcode.RSAP]: onParameter('E', (axis, spec, { motor }) =>
      succeeded(axis.write(spec, eeprom.read('axis', axisCell(motor, spec.number)))),
    ),
  };
}
