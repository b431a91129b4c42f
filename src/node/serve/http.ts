// The HTTP server under the control API and the workbench, with the guard that keeps other web sites out of both.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { Duplex } from 'node:stream';
import { clip } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { type Endpoint, formatAddress, isLoopback, listen, type TcpAddress } from './address.js';

/** Gives false to leave the request to the next handler. An InputError that it throws is answered with status 400. */
export type Handler = (request: IncomingMessage, response: ServerResponse, url: URL) => boolean | Promise<boolean>;

interface HttpOptions {
  /** Asked in turn. Beyond loopback, only those for paths outside `/api/` are reached without the token. */
  handlers: readonly Handler[];
  /** Gets the WebSocket requests that pass the guard. */
  upgrade?(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  warn?(text: string): void;
}

export interface HttpServer {
  readonly endpoint: Endpoint;
  /** With the token. */
  readonly url: string;
  /** It is bound beyond loopback. */
  readonly needsToken: boolean;
  /** As `?token=` or as `Authorization: Bearer`. */
  hasToken(request: IncomingMessage): boolean;
  close(): void;
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  const body = `${JSON.stringify(value)}\n`;
  response.writeHead(status, {
    'Content-Type': 'application/json; charset=utf-8',
    'Content-Length': Buffer.byteLength(body),
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  });
  response.end(body);
}

function urlOf({ url = '', headers }: IncomingMessage): URL | undefined {
  const isPlain = /^(\[[\da-f:.]+\]|[\w.-]+)(:\d+)?$/i.test(headers.host ?? '') && url.startsWith('/');
  const whole = `http://${headers.host}${url}`;
  return isPlain && URL.canParse(whole) ? new URL(whole) : undefined;
}

function carries(request: IncomingMessage, token: string): boolean {
  const bearer = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1];
  const given = Buffer.from(bearer ?? urlOf(request)?.searchParams.get('token') ?? '');
  return given.length === token.length && timingSafeEqual(given, Buffer.from(token));
}

/** A web site can point a name of its own at this computer, but cannot make an address or our name its own. */
function isOwnName(name: string, asked: TcpAddress, isLocal: boolean): boolean {
  if (isLoopback(name) || name === asked.host.toLowerCase()) return true;
  const computer = hostname().toLowerCase();
  return !isLocal && (isIP(name) !== 0 || name === computer || name === `${computer}.local`);
}

export async function startHttp(address: TcpAddress, options: HttpOptions): Promise<HttpServer> {
  const { handlers, upgrade, warn = () => {} } = options;
  const token = randomBytes(16).toString('hex');
  const server = createServer();
  const bound = await listen(server, address, warn);
  const isLocal = isLoopback(bound.host);

  const admit = (request: IncomingMessage, isUpgrade: boolean): URL => {
    const { host, origin } = request.headers;
    const url = urlOf(request);
    if (!url || !isOwnName(url.hostname.replace(/^\[|\]$/g, ''), address, isLocal)) {
      throw new HttpError(403, `the Host "${clip(host ?? '')}" is not this server`);
    }
    if (origin !== undefined && origin !== url.origin) {
      throw new HttpError(403, `requests from the Origin "${clip(origin)}" are refused`);
    }
    if (!isLocal && (isUpgrade || url.pathname.startsWith('/api/')) && !carries(request, token)) {
      throw new HttpError(401, 'give the token from the printed URL, as ?token= or as Authorization: Bearer');
    }
    return url;
  };

  server.on('request', async (request, response) => {
    try {
      const url = admit(request, false);
      for (const handle of handlers) if (await handle(request, response, url)) return;
      throw new HttpError(404, `there is nothing at ${clip(url.pathname)}; try /api/modules/1`);
    } catch (error) {
      const status = error instanceof HttpError ? error.status : error instanceof InputError ? 400 : 500;
      const { message } = error as Error;
      if (status === 500 && !request.socket.destroyed) warn(`an HTTP request failed: ${message}`);
      if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
      if (response.headersSent) response.destroy();
      else sendJson(response, status, { error: message });
    }
  });

  // Without a listener, Node treats an upgrade as an ordinary request, which is right where there is no WebSocket.
  if (upgrade) {
    server.on('upgrade', (request, socket, head) => {
      socket.on('error', () => socket.destroy());
      try {
        admit(request, true);
      } catch (error) {
        const { status } = error as HttpError;
        socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
        return;
      }
      upgrade(request, socket, head);
    });
  }

  const isEverywhere = bound.host === '0.0.0.0' || bound.host === '::';
  return {
    endpoint: { interface: 'http', address: formatAddress(bound) },
    url: `http://${formatAddress(isEverywhere ? { ...bound, host: 'localhost' } : bound)}/?token=${token}`,
    needsToken: !isLocal,
    hasToken: (request) => carries(request, token),
    close: () => {
      server.close();
      server.closeAllConnections();
    },
  };
}
