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
/** Only routines that share most of their code come near this. Past it, nothing is known. */
const MAX_STEPS = 500_000;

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
  readonly seen: Set<number>;
  readonly results: Set<number>;
  readonly callers: { visit: Visit; returnTo: number }[];
}

const newVisit = (): Visit => ({ seen: new Set(), results: new Set(), callers: [] });

function solve(flow: Flow, fact: Fact): number[][] | undefined {
  const values = flow.instructions.map((): number[] => []);
  const calls = new Map<number, Visit>();
  const work: [visit: Visit, address: number, value: number][] = [];

  /** One number for an address and a value there. */
  const keyOf = (address: number, value: number): [key: number, kept: number] => {
    const known = values[address] as number[];
    const kept = known.length < MAX_VALUES || known.includes(value) ? value : UNKNOWN;
    if (!known.includes(kept)) known.push(kept);
    return [address * (MAX_VALUES + 1) + known.indexOf(kept), kept];
  };
  const arrive = (visit: Visit, address: number, value: number): void => {
    if (!flow.has(address)) return;
    const [key, kept] = keyOf(address, value);
    if (!visit.seen.has(key)) work.push([visit, address, kept]);
    visit.seen.add(key);
  };
  const call = (visit: Visit, callee: number, value: number, returnTo: number): void => {
    const [key] = keyOf(callee, value);
    const inner = calls.get(key) ?? newVisit();
    calls.set(key, inner);
    inner.callers.push({ visit, returnTo });
    arrive(inner, callee, value);
    for (const result of inner.results) arrive(visit, returnTo, result);
  };

  const outermost = newVisit();
  for (const start of [...flow.starts, ...flow.handlers]) {
    arrive(outermost, start, start === 0 ? fact.initially : (fact.elsewhere ?? UNKNOWN));
  }
  for (const [visit, address, value] of work) {
    if (work.length > MAX_STEPS) return undefined;
    const cell = flow.at(address);
    const callee = flow.callee(address);
    if (callee !== undefined) call(visit, callee, value, address + 1);
    if (cell.opcode === Opcode.RSUB && !visit.results.has(value)) {
      visit.results.add(value);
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
