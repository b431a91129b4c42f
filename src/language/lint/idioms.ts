// Instructions that are wrong alone, and right with their neighbours.
import { AxisParam } from '../../profile/axis-parameters.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import type { Flow } from '../flow/graph.js';
import { writesAxisParameter } from '../flow/settings.js';

/** How far apart the instructions of one idiom may be. They take about 0.1 ms each, too little for the motor to go far. */
const IDIOM_LENGTH = 6;

/** The instructions that run just after this one, or just before, with no jump, call or wait between. */
export function neighbours(flow: Flow, address: number, direction: 1 | -1): Instruction[] {
  const found: Instruction[] = [];
  for (let at = address + direction; flow.has(at) && found.length < IDIOM_LENGTH; at += direction) {
    const cell = flow.at(at);
    if (cell.opcode === Opcode.WAIT || flow.next(at).length > 1 || flow.callee(at) !== undefined) break;
    if (!flow.goesOn(at)) break;
    found.push(cell);
  }
  return found;
}

/** Setting the target together with the position, or from it, starts no move, and is the safe way into position mode. */
export function isAligned(flow: Flow, address: number): boolean {
  const aligns = (cell: Instruction): boolean =>
    writesAxisParameter(cell, AxisParam.actualPosition) ||
    (cell.opcode === Opcode.GAP && cell.type === AxisParam.actualPosition && cell.motor === 0);
  return [...neighbours(flow, address, -1), ...neighbours(flow, address, 1)].some(aligns);
}
