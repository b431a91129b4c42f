// Hosts for a served twin that share no code with it.
import { once } from 'node:events';
import { constants, openSync, writeSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { ReadStream } from 'node:tty';
import { expect, onTestFinished } from 'vitest';
import { startServer } from '../support/cli.js';
import { frame, hex } from '../support/lines.js';

export const PATIENTLY = { timeout: 30_000, interval: 10 };

/** A byte stream to `HOST:PORT` or to a pseudo-terminal. `read` waits for exactly so many bytes. */
export async function openStream(address) {
  const isPath = address.startsWith('/');
  const descriptor = isPath && openSync(address, constants.O_RDWR | constants.O_NOCTTY);
  const socket = isPath ? new ReadStream(descriptor) : connect(Number(address.split(':')[1]), '127.0.0.1');
  onTestFinished(() => socket.destroy());
  let pending = Buffer.alloc(0);
  let wake = () => {};
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    wake();
  });
  socket.on('error', () => {}).on('close', () => wake());
  if (!isPath) await once(socket.setNoDelay(), 'connect');
  const read = async (count) => {
    while (pending.length < count) {
      if (socket.destroyed) throw new Error('the connection was closed');
      await new Promise((resolve) => {
        wake = resolve;
      });
    }
    const bytes = pending.subarray(0, count);
    pending = pending.subarray(count);
    return bytes;
  };
  const write = (bytes) => (isPath ? writeSync(descriptor, Buffer.from(bytes)) : socket.write(bytes));
  return { socket, read, write };
}

/** `ask(opcode, type, motor, value)` gives the status and value of module 1; `exchange` gives bytes 1 to 7 of its reply. */
export async function openHost(address, port = 'serial') {
  const stream = await openStream(address);
  const readText = async (count) => (await stream.read(count)).toString('latin1');
  if (port === 'can') {
    stream.write('S8\rO\r');
    expect(await readText(2)).toBe('\r\r');
  }
  const receive = async () => {
    if (port !== 'can') return (await stream.read(9)).subarray(1, 8);
    const line = await readText(20);
    expect(line).toMatch(/^t0027[\dA-F]{14}\r$/);
    return Buffer.from(line.slice(5, -1), 'hex');
  };
  const post = async (...fields) => {
    const bytes = frame(1, ...fields);
    stream.write(port === 'can' ? `t0017${hex(bytes.subarray(1, 8))}\r` : bytes);
    if (port === 'can') expect(await readText(2)).toBe('z\r');
  };
  const exchange = (...fields) => post(...fields).then(receive);
  const ask = async (...fields) => {
    const reply = await exchange(...fields);
    return [reply[1], reply.readInt32BE(3)];
  };
  return { ...stream, post, receive, exchange, ask };
}

/** Not `fetch`, which does not let a caller choose the Host header. A body that is not text or bytes is sent as JSON. */
export async function call(address, method, path, body, headers = {}) {
  const sent = request({ host: '127.0.0.1', port: address.split(':').at(-1), method, path, headers, agent: false });
  sent.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  const [response] = await once(sent, 'response');
  sent.on('error', () => {});
  const text = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, body: JSON.parse(text) };
}

/** `tmcl serve` with a control API on any free port. `api` expects success. */
export async function serve(args, options) {
  const server = await startServer(['serve', '--http', '0', ...args], options);
  const api = async (method, path, body) => {
    const response = await call(server.addressOf('http'), method, `/api${path}`, body);
    expect(response.status, response.body.error).toBe(200);
    return response.body;
  };
  return {
    ...server,
    api,
    advance: (by) => api('POST', '/clock/advance', { by }),
    host: (port = 'serial') => openHost(server.addressOf(port), port),
    said: (pattern) => expect.poll(() => server.output.stderr, PATIENTLY).toMatch(pattern),
  };
}
