// A lock with a queue of callers. An urgent one can go first.
import { AbortError } from '../errors.js';

export class Mutex {
  private isLocked = false;
  private readonly waiting: (() => void)[] = [];

  /** Gives undefined where the lock is free, so that a lone caller need not wait for a promise. */
  lock(first = false, signal?: AbortSignal): Promise<void> | undefined {
    if (signal?.aborted) throw new AbortError(signal);
    if (!this.isLocked) {
      this.isLocked = true;
      return undefined;
    }
    return new Promise((resolve, reject) => {
      const start = (): void => {
        signal?.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        this.waiting.splice(this.waiting.indexOf(start), 1);
        reject(new AbortError(signal));
      };
      signal?.addEventListener('abort', leave, { once: true });
      if (first) this.waiting.unshift(start);
      else this.waiting.push(start);
    });
  }

  unlock(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.isLocked = false;
  }
}
