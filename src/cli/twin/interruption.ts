// Ctrl-C and its kin during work that has files open. Without a listener, Node would die before any clean-up.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { onEndingSignal } from '../../node/signals.js';

/** `work` calls its argument from time to time, which lets signals in and tells whether one has come. */
export async function withInterruptCheck<Result>(
  work: (isInterrupted: () => Promise<boolean>) => Promise<Result>,
): Promise<Result> {
  let hasCome = false;
  const stopListening = onEndingSignal(() => {
    hasCome = true;
  });
  try {
    return await work(async () => {
      await nextTurn();
      return hasCome;
    });
  } finally {
    stopListening();
  }
}
