// What the browser remembers from one load of the page to the next.
import { Cell } from './cell.js';

const PREFIX = 'tmcl:';

/** What another tab has stored is not stored again from here: by then it may be out of date. */
let takingOver = false;

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined forgets the key. Returns false if the browser's storage is full or switched off. */
export function remember(key: string, value: unknown): boolean {
  if (takingOver) return true;
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** What follows this prefix in each key that has it. */
export function rememberedUnder(prefix: string): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + prefix));
    return keys.map((key) => key.slice(PREFIX.length + prefix.length));
  } catch {
    return [];
  }
}

/** Hears of each key that another tab of the browser changes. */
export function followOtherTabs(takeOver: (key: string) => void): void {
  addEventListener('storage', ({ key }) => {
    if (!key?.startsWith(PREFIX)) return;
    takingOver = true;
    try {
      takeOver(key.slice(PREFIX.length));
    } finally {
      takingOver = false;
    }
  });
}

export function rememberedCell<Value>(key: string, initial: Value): Cell<Value> {
  const cell = new Cell(recall<Value>(key) ?? initial);
  cell.follow(() => remember(key, cell.value));
  return cell;
}
