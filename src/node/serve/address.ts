// Where a server can be reached: a TCP port, or a path that becomes a pseudo-terminal.
import { type AddressInfo, isIPv6, type Server } from 'node:net';
import { clip } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import type { PortName } from '../../twin/api.js';
import { systemCause } from '../files.js';
import { noteConnection } from './event-loop.js';

const LOOPBACK = '127.0.0.1';
const MAX_PORT = 65_535;
/** On each endpoint. */
const MAX_CONNECTIONS = 256;

export interface TcpAddress {
  host: string;
  /** 0 is any free one. */
  port: number;
}

export type Place = TcpAddress | { path: string };

/** As `--json` prints it. */
export interface Endpoint {
  interface: PortName | 'http';
  address: string;
}

/** Reads `PORT` or `HOST:PORT`. */
export function parseAddress(text: string): TcpAddress {
  const [, host = LOOPBACK, digits] = /^(?:(?:tcp:\/\/)?(\[[\da-f:.]+\]|[\w.-]+):)?(\d+)$/i.exec(text.trim()) ?? [];
  if (Number(digits) <= MAX_PORT) return { host: host.replace(/^\[|\]$/g, ''), port: Number(digits) };
  throw new InputError(`"${clip(text)}" is not PORT or HOST:PORT, with a port from 0 to ${MAX_PORT}`);
}

/** A name with a colon and no slash is a mistyped address sooner than a file. A drive letter is no host. */
export function parsePlace(text: string): Place {
  return /^\s*([-+]?[\d.]*|tcp:.*|(?![a-z]:\D)[^/\\]*:[^/\\]*)\s*$/i.test(text) ? parseAddress(text) : { path: text };
}

export function formatAddress({ host, port }: TcpAddress): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1)$/i.test(host);
}

/** Gives the address that was bound, or throws an InputError. `warn` hears of connections beyond the limit. */
export async function listen(server: Server, address: TcpAddress, warn: (text: string) => void): Promise<TcpAddress> {
  try {
    await new Promise<void>((resolve, reject) => {
      server.once('error', reject).listen(address, () => {
        server.off('error', reject);
        resolve();
      });
    });
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = isTaken ? 'the port is in use; choose another, or 0 for any free one' : systemCause(error);
    throw new InputError(`cannot listen on ${formatAddress(address)}: ${cause}`, { cause: error });
  }
  const { address: host, port } = server.address() as AddressInfo;
  const name = formatAddress({ host, port });
  server.maxConnections = MAX_CONNECTIONS;
  server.on('connection', noteConnection);
  server.on('drop', () => warn(`${name} refused a connection: it has reached the limit of ${MAX_CONNECTIONS}`));
  server.on('error', (error) => warn(`${name} could not accept a connection: ${systemCause(error)}`));
  return { host, port };
}
