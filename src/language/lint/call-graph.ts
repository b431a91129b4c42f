// Which routine calls which. A routine is known by its first address.
import type { Flow } from '../flow/graph.js';
import { type DepthFirst, depthFirst, memoized, reach } from '../flow/search.js';

export interface Call {
  readonly address: number;
  readonly callee: number;
}

export interface CallGraph extends DepthFirst {
  callsIn(entry: number): readonly Call[];
  /** Where a subroutine jumps back into the main program, at a place from which it is called again. */
  escapesFrom(entry: number): readonly number[];
}

export function callGraph(flow: Flow): CallGraph {
  const callSites = [...flow.reachable].filter((address) => flow.callee(address) !== undefined);
  const leadsToCall = reach(callSites, flow.previous);
  const subroutines = new Set(callSites.map((address) => flow.callee(address)));
  const reachableFrom = memoized((address) => reach([address], flow.nextOrCallee));

  const routine = memoized((entry) => {
    const escapes: number[] = [];
    const within = (address: number): number[] =>
      flow.next(address).filter((next) => {
        const entersMain = subroutines.has(entry) && flow.main.has(next) && !flow.main.has(address);
        if (!entersMain || flow.returning.has(next) || !reachableFrom(next).has(entry)) return leadsToCall.has(next);
        escapes.push(address);
        return false;
      });
    const calls = [...reach([entry], within)].flatMap((address): Call[] => {
      const callee = flow.callee(address);
      return callee === undefined ? [] : [{ address, callee }];
    });
    return { calls, escapes };
  });

  const callees = (entry: number): number[] => routine(entry).calls.map(({ callee }) => callee);
  return {
    ...depthFirst([...flow.starts, ...flow.handlers], callees),
    callsIn: (entry) => routine(entry).calls,
    escapesFrom: (entry) => routine(entry).escapes,
  };
}
