// Time as the host library sees it. A transport brings its own clock, so that a twin can run on virtual time.
import { AbortError } from './errors.js';

export interface Clock {
  nowMs(): number;
  /** Calls back once, later. The result cancels that. */
  after(ms: number, callback: () => void): () => void;
}

/** A longer `setTimeout` would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export const wallClock: Clock = {
  nowMs: () => performance.now(),
  after(ms, callback) {
    // The second timer lets input be read first, so that a process that was held up does not blame the line.
    let timer = setTimeout(
      () => {
        timer = setTimeout(callback);
      },
      Math.min(ms, MAX_TIMER_MS),
    );
    return () => clearTimeout(timer);
  },
};

export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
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
