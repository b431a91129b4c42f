// The loops of a program, and what a loop is waiting for.
import { Axis } from '../../profile/axis-parameters.js';
import { Bank, Setting } from '../../profile/global-parameters.js';
import { type Instruction, Opcode, WaitEvent } from '../../protocol/instructions.js';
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

const SWITCHES: readonly number[] = [Axis.referenceSwitch, Axis.leftSwitch, Axis.rightSwitch];
const READS: readonly number[] = [Opcode.GAP, Opcode.GGP, Opcode.GIO];
const TESTS: readonly number[] = [Opcode.CALC, Opcode.COMP, Opcode.JC, Opcode.JA, Opcode.WAIT];

/**
 * Whether a loop may go on for long: it reads an input, a switch, the clock, or a user variable that it leaves to a host
 * or a handler to write; or it counts pauses.
 */
export function mayLastLong(flow: Flow, { body }: Stretch): boolean {
  const cells = Array.from(body, (address) => flow.at(address));
  const uses = (opcode: number): boolean =>
    cells.some((cell) => cell.opcode === opcode && cell.motor === Bank.variables);
  const readsOutside = ({ opcode, type, motor }: Instruction): boolean =>
    opcode === Opcode.GIO ||
    (opcode === Opcode.GAP && SWITCHES.includes(type)) ||
    (opcode === Opcode.GGP && motor === Bank.settings && type === Setting.tickTimer);
  const countsPauses =
    cells.some(({ opcode, type }) => opcode === Opcode.WAIT && type === WaitEvent.TICKS) &&
    cells.some(({ opcode }) => opcode === Opcode.CALC) &&
    !cells.some(({ opcode }) => opcode === Opcode.GAP);
  return cells.some(readsOutside) || (uses(Opcode.GGP) && !uses(Opcode.AGP)) || countsPauses;
}

/** Whether a loop does nothing but watch what these instructions read. With GAP alone, it waits for the motor. */
export function onlyWatches(flow: Flow, { body }: Stretch, reads = READS): boolean {
  const others = Array.from(body, (address) => flow.at(address).opcode).filter((opcode) => !TESTS.includes(opcode));
  return others.length > 0 && others.every((opcode) => reads.includes(opcode));
}
