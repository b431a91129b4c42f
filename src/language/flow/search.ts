// Searches over a graph of addresses. None of them recurses, so a program may be of any length.

export type Edges = (node: number) => readonly number[];

/** The roots, and every node that they lead to. */
export function reach(roots: Iterable<number>, edges: Edges): Set<number> {
  const found = new Set(roots);
  for (const node of found) for (const next of edges(node)) found.add(next);
  return found;
}

/** Whether `test` holds for a root or for a node that they lead to. The search ends at the first, nearest first. */
export function leadsTo(roots: Iterable<number>, edges: Edges, test: (node: number) => boolean): boolean {
  const found = new Set(roots);
  for (const node of found) {
    if (test(node)) return true;
    for (const next of edges(node)) found.add(next);
  }
  return false;
}

/** The edges of these nodes, turned round. */
export function reversed(nodes: Iterable<number>, edges: Edges): Edges {
  const sources = new Map<number, number[]>();
  for (const node of nodes) for (const next of edges(node)) addTo(sources, next, node);
  return (node) => sources.get(node) ?? [];
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export interface DepthFirst {
  /** Each node after those that it leads to, cycles aside. */
  readonly postOrder: readonly number[];
  /** For each node at which a cycle closes, the nodes that lead back to it. */
  readonly backEdges: ReadonlyMap<number, readonly number[]>;
  /** Whether the search came to `node` by way of `ancestor`. */
  isBelow(node: number, ancestor: number): boolean;
}

export function depthFirst(roots: Iterable<number>, edges: Edges): DepthFirst {
  const entered = new Map<number, number>();
  const left = new Map<number, number>();
  const backEdges = new Map<number, number[]>();
  const stack: { node: number; rest: Iterator<number, undefined> }[] = [];
  const enter = (node: number): void => {
    entered.set(node, entered.size);
    stack.push({ node, rest: edges(node).values() });
  };
  for (const root of roots) {
    if (!entered.has(root)) enter(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.rest.next().value;
      if (next === undefined) {
        left.set(top.node, entered.size);
        stack.pop();
      } else if (!entered.has(next)) enter(next);
      else if (!left.has(next)) addTo(backEdges, next, top.node);
    }
  }
  const isBelow = (node: number, ancestor: number): boolean => {
    const order = entered.get(node) ?? -1;
    return order >= (entered.get(ancestor) ?? 0) && order < (left.get(ancestor) ?? 0);
  };
  return { postOrder: [...left.keys()], backEdges, isBelow };
}

/** Computes the result for each address only once. */
export function memoized<Result>(compute: (address: number) => Result): (address: number) => Result {
  const known = new Map<number, Result>();
  return (address) => {
    if (!known.has(address)) known.set(address, compute(address));
    return known.get(address) as Result;
  };
}
