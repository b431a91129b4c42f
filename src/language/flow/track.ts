// Data flow: the values that one fact about the module can have when an instruction is reached.
//
// A subroutine is followed once for each value that it is entered with, and returns only to the callers that entered
// it so. What one caller knows therefore never leaks to another.
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import type { Flow } from './graph.js';
import { reach } from './search.js';

/** The value of a fact where the program does not tell. */
export const UNKNOWN = Number.POSITIVE_INFINITY;

/** Further values at one address count as UNKNOWN, which keeps the work in proportion to the program. */
const MAX_VALUES = 15;
/** Only hundreds of routines that share their code come near this. Past it, nothing is known. */
const MAX_STEPS_PER_INSTRUCTION = 64;

export interface Fact {
  /** At address 0, after power-up. */
  readonly initially: number;
  /** At every other start, and at the start of a handler. Default: UNKNOWN. */
  readonly elsewhere?: number;
  /** Whether RETI restores it, so that handlers cannot disturb it. */
  readonly saved?: boolean;
  /** The value after an instruction, or undefined if it stays. `jumped` tells the two ways out of a JC apart. */
  after(cell: Instruction, before: number, address: number, jumped: boolean): number | undefined;
}

/** The possible values before the instruction at an address; none if it is never reached. */
export type Values = (address: number) => readonly number[];

/** One routine, entered with one value. */
interface Visit {
  /** The keys that another visit came to first. Most have only one visit, and a list is much faster for those. */
  seen?: Set<number>;
  readonly results: number[];
  readonly callers: { visit: Visit; returnTo: number }[];
}

const newVisit = (): Visit => ({ seen: undefined, results: [], callers: [] });

const NONE: readonly number[] = [];

function solve(flow: Flow, fact: Fact): (readonly number[])[] | undefined {
  const values = flow.instructions.map(() => NONE);
  const count = values.length;
  /** By the place of a value in its address's list, and by address. */
  const firstVisits: (Visit | undefined)[][] = [];
  const outermost = newVisit();
  const calls = new Map<number, Visit>();
  const pendingVisits: Visit[] = [];
  const pendingKeys: number[] = [];

  /** Records a value at an address, and gives one number for the two. */
  const keyOf = (address: number, value: number): number => {
    const known = values[address] ?? NONE;
    const slot = known.indexOf(value);
    if (slot >= 0) return slot * count + address;
    if (known.length >= MAX_VALUES && value !== UNKNOWN) return keyOf(address, UNKNOWN);
    firstVisits[known.length] ??= new Array(count);
    // Most instructions change nothing, and can share the list of the one before.
    const before = values[address - 1] ?? NONE;
    values[address] = known === NONE && before.length === 1 && before[0] === value ? before : [...known, value];
    return known.length * count + address;
  };
  const arrive = (from: Visit, address: number, value: number): void => {
    if (!flow.has(address)) return;
    // Code that never returns, such as a shared way out after a fault, is the same whoever comes to it.
    const visit = from !== outermost && flow.returning.has(address) ? from : outermost;
    const key = keyOf(address, value);
    const firsts = firstVisits[(key - address) / count] as (Visit | undefined)[];
    const first = firsts[address];
    if (first === visit || visit.seen?.has(key)) return;
    if (first === undefined) firsts[address] = visit;
    else visit.seen = (visit.seen ?? new Set<number>()).add(key);
    pendingVisits.push(visit);
    pendingKeys.push(key);
  };
  const call = (visit: Visit, callee: number, value: number, returnTo: number): void => {
    const key = keyOf(callee, value);
    const inner = calls.get(key) ?? newVisit();
    calls.set(key, inner);
    inner.callers.push({ visit, returnTo });
    arrive(inner, callee, value);
    for (const result of inner.results) arrive(visit, returnTo, result);
  };

  for (const start of [...flow.starts, ...flow.handlers]) {
    arrive(outermost, start, start === 0 ? fact.initially : (fact.elsewhere ?? UNKNOWN));
  }
  for (let steps = 0; pendingKeys.length > 0; steps++) {
    if (steps > MAX_STEPS_PER_INSTRUCTION * count) return undefined;
    const visit = pendingVisits.pop() as Visit;
    const key = pendingKeys.pop() as number;
    const address = key % count;
    const value = values[address]?.[(key - address) / count] as number;
    const cell = flow.at(address);
    const callee = flow.callee(address);
    if (callee !== undefined) call(visit, callee, value, address + 1);
    if (cell.opcode === Opcode.RSUB && !visit.results.includes(value)) {
      visit.results.push(value);
      for (const caller of visit.callers) arrive(caller.visit, caller.returnTo, value);
    }
    if (callee !== undefined && cell.opcode === Opcode.CSUB) continue;
    for (const next of flow.next(address)) {
      arrive(visit, next, fact.after(cell, value, address, next !== address + 1) ?? value);
    }
  }
  return values;
}

/** The work is done when the first address is asked for. */
export function track(flow: Flow, fact: Fact): Values {
  let look: Values | undefined;
  const prepare = (): Values => {
    const values = solve(flow, fact);
    const inHandlers = fact.saved ? new Set<number>() : reach(flow.handlers, flow.nextOrCallee);
    const written = [...inHandlers].map((address) => fact.after(flow.at(address), UNKNOWN, address, false));
    const disturbances = [...new Set(written)].filter((value) => value !== undefined);
    // A handler can run between any two other instructions, so what it writes takes certainty away.
    return (address) => {
      const known = values?.[address] ?? [UNKNOWN];
      const safe = disturbances.every((value) => known.includes(value));
      const uninterrupted = inHandlers.has(address) && !flow.main.has(address);
      return safe || uninterrupted || known.length === 0 ? known : [...known, UNKNOWN];
    };
  };
  return (address) => {
    look ??= prepare();
    return look(address);
  };
}

/** The one value, if there is just one and it is known. */
export function certain(values: readonly number[]): number | undefined {
  const [first] = values;
  return first !== UNKNOWN && values.every((value) => value === first) ? first : undefined;
}
