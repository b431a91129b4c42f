// Time as the host library sees it. A transport brings its own clock, so that a twin can run on virtual time.
import { InputError } from '../text/input-error.js';
import { AbortError } from './errors.js';

export interface Clock {
  nowMs(): number;
  /** Calls back once, later. The result cancels that. */
  after(ms: number, callback: () => void): () => void;
}

/** A longer `setTimeout` would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export function checkedMs(what: string, ms: number): number {
  if (ms >= 0 && ms <= MAX_TIMER_MS) return ms;
  throw new InputError(`${what} must be from 0 to ${MAX_TIMER_MS} ms (24 days), not ${ms}`);
}

export const wallClock: Clock = {
  nowMs: () => performance.now(),
  after(ms, callback) {
    // The second timer lets input be read first, so that a process that was held up does not blame the line.
    let timer = setTimeout(() => {
      timer = setTimeout(callback);
    }, ms);
    return () => clearTimeout(timer);
  },
};

export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    checkedMs('a wait', ms);
    if (signal?.aborted) throw new AbortError(signal);
    const abort = (): void => {
      cancel();
      reject(new AbortError(signal));
    };
    const cancel = clock.after(ms, () => {
      signal?.removeEventListener('abort', abort);
      resolve();
    });
    signal?.addEventListener('abort', abort, { once: true });
  });
}
