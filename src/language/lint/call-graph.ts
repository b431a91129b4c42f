// Which routine calls which. A routine is known by its first address.
import type { Flow } from '../flow/graph.js';
import { type DepthFirst, depthFirst, reach } from '../flow/search.js';

export interface Call {
  readonly address: number;
  readonly callee: number;
}

export interface CallGraph extends DepthFirst {
  /** The instructions of a routine, without those of the subroutines that it calls. */
  body(entry: number): ReadonlySet<number>;
  callsIn(entry: number): readonly Call[];
}

export function callGraph(flow: Flow): CallGraph {
  const calls = new Map<number, Call[]>();
  const body = (entry: number): Set<number> => reach([entry], flow.next);
  const callsIn = (entry: number): Call[] => {
    const known = calls.get(entry);
    if (known) return known;
    const found: Call[] = [];
    for (const address of body(entry)) {
      const callee = flow.callee(address);
      if (callee !== undefined) found.push({ address, callee });
    }
    calls.set(entry, found);
    return found;
  };
  const search = depthFirst([...flow.starts, ...flow.handlers], (entry) => callsIn(entry).map(({ callee }) => callee));
  return { ...search, body, callsIn };
}
