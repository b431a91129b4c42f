import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { call } from '../../../test/serve/clients.js';
import { sendJson, startHttp } from './http.js';

async function started(host) {
  const sockets = new WebSocketServer({ noServer: true });
  const handle = (request, response) => {
    sendJson(response, 200, http.hasToken(request));
    return true;
  };
  const upgrade = (request, socket, head) => sockets.handleUpgrade(request, socket, head, (client) => client.close());
  const http = await startHttp({ host, port: 0 }, { handlers: [handle], upgrade });
  onTestFinished(() => http.close());
  const { port, searchParams } = new URL(http.url);
  return {
    port,
    token: searchParams.get('token'),
    get: (path, headers) => call(http.endpoint.address, 'GET', path, undefined, headers),
    opens: (path, headers) =>
      once(new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers }), 'open').then(
        () => 'open',
        ({ message }) => message.slice(-3),
      ),
  };
}

test('a foreign Host or Origin is refused, on WebSockets too', async () => {
  const { port, get, opens } = await started('127.0.0.1');
  const own = [{}, { Host: `localhost:${port}`, Origin: `http://localhost:${port}` }, { Host: '[::1]:9' }];
  for (const headers of own)
    expect([(await get('/', headers)).status, await opens('/', headers)]).toEqual([200, 'open']);
  const foreign = [
    ...['example.com', '127.0.0.1.example.com', 'localhost@example.com', '192.0.2.1'].map((Host) => ({ Host })),
    ...['null', 'http://example.com', 'http://127.0.0.1:1', `https://127.0.0.1:${port}`].map((Origin) => ({ Origin })),
    { Host: 'example.com', Origin: 'http://example.com' },
  ];
  for (const headers of foreign) {
    expect([(await get('/', headers)).status, await opens('/', headers)], JSON.stringify(headers)).toEqual([
      403,
      '403',
    ]);
  }
});

test('the token is taken from the query or the header, and only whole', async () => {
  const { token, get } = await started('127.0.0.1');
  const asked = [
    [`/?token=${token}`],
    ['/', { Authorization: `Bearer ${token}` }],
    ['/'],
    [`/?token=${token.slice(1)}`],
  ];
  const responses = await Promise.all(asked.map((request) => get(...request)));
  expect(responses.map(({ body }) => body)).toEqual([true, true, false, false]);
});

test('beyond loopback the API and WebSockets need the token', async () => {
  const { token, get, opens } = await started('0.0.0.0');
  for (const path of ['/api/x', '/x/../api/x', `/api/x?token=${'0'.repeat(32)}`])
    expect((await get(path)).status).toBe(401);
  expect([await opens('/'), await opens(`/?token=${token}`)]).toEqual(['401', 'open']);
  expect((await get(`/api/x?token=${token}`, { Host: '192.0.2.1' })).status).toBe(200);
  expect((await get(`/api/x?token=${token}`, { Host: 'example.com' })).status).toBe(403);
});
