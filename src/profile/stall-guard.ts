// What gives the stallGuard2 threshold a purpose. Alone, it only shifts a reading that nothing looks at.
import { type Instruction, MOTOR_FROM_X, Opcode } from '../protocol/instructions.js';
import { AxisParam } from './axis-parameters.js';

export const STALL_GUARD_READINGS: readonly number[] = [AxisParam.loadValue, AxisParam.driverFlags];
const SWITCHES_ON: readonly number[] = [AxisParam.stopOnStall, AxisParam.coolStepHysteresisStart];

/** Whether an instruction reads stallGuard2, or may switch on stop on stall or coolStep, on this axis. */
export function usesStallGuard({ opcode: written, type, motor, value }: Instruction, axis: number): boolean {
  if (motor !== axis && !MOTOR_FROM_X[written]) return false;
  const opcode = MOTOR_FROM_X[written] ?? written;
  if (opcode === Opcode.GAP) return STALL_GUARD_READINGS.includes(type);
  return SWITCHES_ON.includes(type) && (opcode === Opcode.AAP || (opcode === Opcode.SAP && value !== 0));
}

/** coolStep's thresholds, SEMIN and SEMAX, count in this many load values. */
export const COOL_STEP_UNIT = 32;
