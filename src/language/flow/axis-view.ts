// A program as one axis sees it. That axis becomes motor 0, so each rule about motion is written for one motor only.

import { axisMaskOf } from '../../profile/axis-masks.js';
import { AxisParam } from '../../profile/axis-parameters.js';
import type { Profile } from '../../profile/profile.js';
import {
  hasMotorOperand,
  type Instruction,
  instruction,
  MoveType,
  Opcode,
  WaitEvent,
} from '../../protocol/instructions.js';

type Axes = Pick<Profile, 'axes' | 'coordinateMasks'>;

const ANOTHER_MOTOR = 1;
// biome-ignore format: a table
const SPREAD_IN_GROUPS: readonly number[] = [
  Opcode.ROR, Opcode.ROL, Opcode.MST, Opcode.MVP, Opcode.RFS, Opcode.RORA, Opcode.ROLA, Opcode.MVPA,
];

/** The axes that an instruction names; undefined if it has no motor operand. */
export function axesOf(module: Axes, cell: Instruction): readonly number[] | undefined {
  const { opcode, type, motor } = cell;
  if (opcode === Opcode.WAIT && type === WaitEvent.TICKS) return undefined;
  if (!hasMotorOperand(opcode)) return undefined;
  return axisMaskOf(module, cell)?.axes ?? (motor < module.axes ? [motor] : []);
}

const joinsGroup = ({ opcode, type, value }: Instruction): boolean =>
  type === AxisParam.groupIndex && (opcode === Opcode.AAP || (opcode === Opcode.SAP && value !== 0));

export function viewOfAxis(module: Axes, instructions: readonly Instruction[], axis: number): readonly Instruction[] {
  if (module.axes === 1) return instructions;
  const grouped = new Set(instructions.filter(joinsGroup).map(({ motor }) => motor));
  return instructions.map((cell) => {
    const axes = axesOf(module, cell);
    if (!axes) return cell;
    if (axes.includes(axis)) return { ...cell, motor: 0 };
    // A command for another axis of a group may reach this one. So may MSTX, whose effect counts as not known.
    const isOwnMove = cell.opcode === Opcode.MVP && cell.type === MoveType.COORD;
    const spreads =
      grouped.has(axis) && grouped.has(cell.motor) && SPREAD_IN_GROUPS.includes(cell.opcode) && !isOwnMove;
    return spreads ? instruction(Opcode.MSTX) : { ...cell, motor: ANOTHER_MOTOR };
  });
}
