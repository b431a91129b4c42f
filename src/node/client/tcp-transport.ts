// Bare frames over TCP, as a serial device server and `tmcl serve` carry them.
import { connect } from 'node:net';
import { AbortError, ConnectError } from '../../host/errors.js';
import type { Receiver, Transport } from '../../host/transport.js';
import { systemCause } from '../files.js';
import { awaitBriefly } from './await-briefly.js';

const CONNECT_TIMEOUT_MS = 5000;

export function openTcp(host: string, port: number, signal?: AbortSignal): Promise<Transport> {
  const name = `tcp://${host.includes(':') ? `[${host}]` : host}:${port}`;
  let receiver: Receiver | undefined;
  let cause: string | undefined;
  // One buffer for all reads spares each reply a trip through the stream machinery.
  const buffer = new Uint8Array(4096);
  const callback = (count: number): boolean => {
    receiver?.data(buffer.subarray(0, count));
    return true;
  };
  const socket = connect({ host, port, noDelay: true, keepAlive: true, onread: { buffer, callback } });

  const transport: Transport = {
    name,
    // A device server passes on whatever its serial line brings. A write still goes out first, as `tmcl serve` counts
    // its planned faults from the first reply, and hosts are tested on losing the reply to a write.
    syncFirst: 'reads',
    listen(listener) {
      receiver = listener;
      if (socket.destroyed) listener.closed(cause);
    },
    write: (bytes) => void socket.write(bytes),
    async close() {
      if (socket.writableLength > 0) await awaitBriefly(new Promise<void>((resolve) => socket.end(resolve)));
      if (socket.closed) return;
      await new Promise((resolve) => socket.once('close', resolve).destroy());
    },
  };

  return new Promise((resolve, reject) => {
    const abort = (): void => void socket.destroy();
    const timer = setTimeout(
      () => socket.destroy(new Error(`no answer within ${CONNECT_TIMEOUT_MS / 1000} s`)),
      CONNECT_TIMEOUT_MS,
    );
    const settle = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    };
    signal?.addEventListener('abort', abort);
    socket.on('error', (error) => {
      // A name with several addresses fails with one error for each.
      cause = systemCause(error instanceof AggregateError ? error.errors[0] : error);
    });
    socket.once('connect', () => {
      settle();
      resolve(transport);
    });
    socket.once('close', () => {
      settle();
      reject(signal?.aborted ? new AbortError(signal) : new ConnectError(`cannot connect to ${name}: ${cause}`));
      receiver?.closed(cause);
    });
  });
}
