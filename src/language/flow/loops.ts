// The loops of a program, and what a loop is waiting for.
import { AxisParam } from '../../profile/axis-parameters.js';
import { Bank, Setting } from '../../profile/global-parameters.js';
import { type Instruction, Opcode, WaitEvent } from '../../protocol/instructions.js';
import type { Flow } from './graph.js';
import { depthFirst, type Edges, leadsTo, reach } from './search.js';

/**
 * Code that is entered at `start`. A pass is complete after one of the instructions for which `isLast` holds.
 * Loops nest as deep as a program is long when each step can go back to the one before, so a body is listed only on
 * demand.
 */
export interface Stretch {
  readonly start: number;
  body(): number[];
  /** Where an instruction leads, without the ways that are known to leave the stretch. */
  readonly next: Edges;
  isLast(address: number): boolean;
}

export interface Loop extends Stretch {
  /** Whether this holds for any instruction of the body. */
  has(test: (cell: Instruction) => boolean): boolean;
}

/** The loops in the routines that start at `entries`. All jumps back to one address make one loop. */
export function findLoops(flow: Flow, entries: readonly number[]): Loop[] {
  const search = depthFirst(entries, flow.next);
  return Array.from(search.backEdges, ([start, tails]): Loop => {
    const isBelow = (address: number): boolean => search.isBelow(address, start);
    const inward: Edges = (address) => (address === start ? [] : flow.previous(address).filter(isBelow));
    return {
      start,
      body: () => [...reach(tails, inward)],
      next: (address) => flow.next(address).filter(isBelow),
      isLast: (address) => flow.next(address).includes(start),
      has: (test) => leadsTo(tails, inward, (address) => test(flow.at(address))),
    };
  });
}

const SWITCHES: readonly number[] = [AxisParam.referenceSwitch, AxisParam.leftSwitch, AxisParam.rightSwitch];
const READS: readonly number[] = [Opcode.GAP, Opcode.GGP, Opcode.GIO];
const TESTS: readonly number[] = [Opcode.CALC, Opcode.COMP, Opcode.JC, Opcode.JA, Opcode.WAIT];

/**
 * Whether a loop may go on for long: it reads an input, a switch, the clock, or a user variable that it leaves to a host
 * or a handler to write; or it counts pauses.
 */
export function mayLastLong({ has }: Loop): boolean {
  const uses = (opcode: number): boolean => has((cell) => cell.opcode === opcode);
  const usesVariable = (opcode: number): boolean =>
    has((cell) => cell.opcode === opcode && cell.motor === Bank.variables);
  const readsOutside = ({ opcode, type, motor }: Instruction): boolean =>
    opcode === Opcode.GIO ||
    (opcode === Opcode.GAP && SWITCHES.includes(type)) ||
    (opcode === Opcode.GGP && motor === Bank.settings && type === Setting.tickTimer);
  if (has(readsOutside) || (usesVariable(Opcode.GGP) && !usesVariable(Opcode.AGP))) return true;
  const pauses = has(({ opcode, type }) => opcode === Opcode.WAIT && type === WaitEvent.TICKS);
  return pauses && uses(Opcode.CALC) && !uses(Opcode.GAP);
}

/** Whether a loop does nothing but watch what these instructions read. With GAP alone, it waits for the motor. */
export function onlyWatches({ has }: Loop, reads = READS): boolean {
  const actsOtherwise = has(({ opcode }) => !TESTS.includes(opcode) && !reads.includes(opcode));
  return !actsOtherwise && has(({ opcode }) => reads.includes(opcode));
}
