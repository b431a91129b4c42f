// The signals that ask a process to end. Whatever must stop a motor, or tidy a file, listens to all of them.

/** SIGQUIT is Ctrl-\ in a Unix terminal, and SIGBREAK is Ctrl-Break on Windows. */
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const;

/** Keeps them from ending the process, and calls `listener` instead. Gives the function that undoes this. */
export function onEndingSignal(listener: () => void): () => void {
  for (const signal of ENDING_SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of ENDING_SIGNALS) process.off(signal, listener);
  };
}

/** Resolves on Ctrl-C, a request to terminate, or a closed terminal. Call it before anything is opened. */
export function untilSignal(): Promise<void> {
  return new Promise((resolve) => void onEndingSignal(() => resolve()));
}
