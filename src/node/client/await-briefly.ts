// Waiting for a port's last write or read while it is being closed.

const LIMIT_MS = 1000;

/** Ends when the work is done or has failed, or at the limit: a device that is stuck must not hold up the closing. */
export function awaitBriefly(work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LIMIT_MS);
    const done = (): void => {
      clearTimeout(timer);
      resolve();
    };
    work.then(done, done);
  });
}
