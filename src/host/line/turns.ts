// A queue of callers, of whom one at a time has its turn.
import { AbortError } from '../errors.js';

export class Turns {
  private taken = false;
  private readonly waiting: (() => void)[] = [];

  /** Gives undefined where the turn is free, so that a lone caller need not wait for a promise. */
  take(first = false, signal?: AbortSignal): Promise<void> | undefined {
    if (signal?.aborted) throw new AbortError(signal);
    if (!this.taken) {
      this.taken = true;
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

  release(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.taken = false;
  }
}
