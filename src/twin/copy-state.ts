// Copying the twin's state. It is plain data: numbers, strings, booleans, arrays and records.

type Bag = Record<string, unknown>;

/** A deep copy that JSON can carry. What is frozen cannot change, so it is shared. */
export function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Int32Array) return Array.from(value);
  if (Object.isFrozen(value)) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)]));
}

/** Makes `target` equal to `source` in place, so that references to it and to its records stay good. */
export function overwrite<State extends object>(target: State, source: State): void {
  const [to, from] = [target as Bag, source as Bag];
  for (const key of Object.keys(to)) if (!(key in from)) delete to[key];
  for (const [key, value] of Object.entries(from)) {
    const present = to[key];
    if (present instanceof Int32Array) present.set(value as ArrayLike<number>);
    else if (isRecord(present) && isRecord(value)) overwrite(present, value);
    else to[key] = copyOf(value);
  }
}

function isRecord(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
