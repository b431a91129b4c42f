// Closing a port throws away what is not sent yet, and the last write matters: it closes an SLCAN adapter's channel.

const LIMIT_MS = 1000;

/** Ends when the write is out or has failed, or at the limit: a device that is stuck must not keep the port open. */
export function awaitLastWrite(written: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LIMIT_MS);
    const done = (): void => {
      clearTimeout(timer);
      resolve();
    };
    written.then(done, done);
  });
}
