// The loops of a program, and what a loop is waiting for.
import { Bank } from '../../profile/global-parameters.js';
import { Opcode } from '../../protocol/instructions.js';
import type { Flow } from './graph.js';
import { depthFirst, reach } from './search.js';

/** Code that is entered at `start`. A pass is complete after one of the instructions for which `isLast` holds. */
export interface Stretch {
  readonly start: number;
  readonly body: ReadonlySet<number>;
  isLast(address: number): boolean;
}

/** The loops in the routines that start at `entries`. All jumps back to one address make one loop. */
export function findLoops(flow: Flow, entries: readonly number[]): Stretch[] {
  const search = depthFirst(entries, flow.next);
  return Array.from(search.backEdges, ([start, tails]) => {
    const inward = (address: number): readonly number[] =>
      address === start ? [] : flow.previous(address).filter((earlier) => search.isBelow(earlier, start));
    return { start, body: reach(tails, inward), isLast: (address) => flow.next(address).includes(start) };
  });
}

/** Whether a loop reads an input, or a user variable that it leaves to a host or a handler to write. */
export function waitsForOutside(flow: Flow, { body }: Stretch): boolean {
  const cells = Array.from(body, (address) => flow.at(address));
  const uses = (opcode: number): boolean =>
    cells.some((cell) => cell.opcode === opcode && cell.motor === Bank.variables);
  return cells.some(({ opcode }) => opcode === Opcode.GIO) || (uses(Opcode.GGP) && !uses(Opcode.AGP));
}

const POLLING: readonly number[] = [Opcode.GAP, Opcode.CALC, Opcode.COMP, Opcode.JC, Opcode.JA, Opcode.WAIT];

/** Whether a loop does nothing but watch an axis parameter, as when it waits for a standstill. */
export function waitsForMotor(flow: Flow, { body }: Stretch): boolean {
  const opcodes = Array.from(body, (address) => flow.at(address).opcode);
  return opcodes.includes(Opcode.GAP) && opcodes.every((opcode) => POLLING.includes(opcode));
}
