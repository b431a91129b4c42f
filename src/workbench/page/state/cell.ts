// A value that components and other state can follow.
import { useLayoutEffect, useReducer, useRef } from 'preact/hooks';

export class Cell<Value> {
  private readonly listeners = new Set<() => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set value(value: Value) {
    if (value === this.current) return;
    this.current = value;
    for (const listener of [...this.listeners]) listener();
  }

  /** Returns the function that ends the following. */
  follow(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

/** Renders again when the cell changes; with `pick`, only when that part of it does. */
export function useCell<Value>(cell: Cell<Value>): Value;
export function useCell<Value, Part>(cell: Cell<Value>, pick: (value: Value) => Part): Part;
export function useCell(cell: Cell<unknown>, pick = (value: unknown): unknown => value): unknown {
  const [, render] = useReducer((count: number, _: null) => count + 1, 0);
  const shown = useRef({ pick, part: undefined as unknown });
  shown.current = { pick, part: pick(cell.value) };
  useLayoutEffect(() => {
    const check = (): void => {
      if (!Object.is(shown.current.pick(cell.value), shown.current.part)) render(null);
    };
    check();
    return cell.follow(check);
  }, [cell]);
  return shown.current.part;
}
