import { expect, test } from 'vitest';
import { OP } from '../support/lines.js';
import { call, serve } from './clients.js';

test('a test works the world, the clock and the power of a module by its number', async () => {
  const server = await serve(['--serial', '0', '--speed', '0', '--modules', '2']);
  const host = await server.host();
  await host.ask(OP.ROR, 0, 0, 500);
  expect(await server.api('GET', '/modules/1')).toMatchObject({ time: 0, signals: { position: 0 }, diagnostics: [] });

  expect(await server.advance('2s')).toEqual({ time: 2 });
  const pressed = await server.api('PATCH', '/modules/1/world', { rightSwitch: 1, in0: 'high' });
  expect(pressed).toMatchObject({
    time: 2,
    signals: { speed: 0, rightSwitch: 1, in0: 1023 },
    diagnostics: [{ code: 'limit-stop' }],
  });
  expect(await host.ask(OP.GAP, 1)).toEqual([100, pressed.signals.position]);
  expect((await server.api('GET', '/modules/2')).signals).toMatchObject({ rightSwitch: 0, in0: 0 });

  await Promise.all([server.advance('1h'), server.advance('500 ms')]);
  await host.ask(OP.SGP, 66, 0, 77);
  expect(await server.api('POST', '/modules/1/power-cycle')).toMatchObject({
    time: 3602.5,
    signals: { position: 0, shaft: pressed.signals.shaft },
  });
});

test('a bad request is refused with its cause, and changes nothing', async () => {
  const server = await serve(['--serial', '0', '--speed', '0']);
  const world = ['PATCH', '/api/modules/1/world'];
  const faults = ['PUT', '/api/faults'];
  const large = `{"in0": "high"${' '.repeat(65_536)}}`;
  for (const [request, status, cause] of [
    [['GET', '/api/modules/2'], 404, 'there is no module "2"'],
    [['GET', '/api/nothing'], 404, 'there is nothing at /api/nothing'],
    [['GET', '/api/modules/1/power-cycle'], 405, 'takes POST'],
    [[...world, ''], 400, 'it is empty'],
    [[...world, '{in0: high}'], 400, 'not JSON'],
    [[...world, [1]], 400, 'found a list'],
    [[...world, { in0: 'high', torqe: '1Nm' }], 400, 'did you mean "torque"'],
    [[...world, large], 413, 'limit of 64 KiB'],
    [[...world, large, { 'Transfer-Encoding': 'chunked' }], 413, 'limit of 64 KiB'],
    [['POST', '/api/clock/advance', { by: 2 }], 400, 'has no unit'],
    [['POST', '/api/clock/advance', { by: '-1s' }], 400, 'is negative'],
    [[...faults, { drop: { rate: 5 } }], 400, 'drop.rate: 5 is outside the range of 0 to 1'],
    [[...faults, { drop: {} }], 400, '"next" or "rate"'],
    [[...faults, { drop: { next: 1 }, delay: { next: 1 } }], 400, '"by" is missing'],
    [[...world, { in0: 'high' }, { Origin: 'http://example.com' }], 403, 'Origin'],
    [[...world, { in0: 'high' }, { Host: 'example.com' }], 403, 'Host'],
  ]) {
    const response = await call(server.addressOf('http'), ...request);
    expect(response).toEqual({ status, body: { error: expect.stringContaining(cause) } });
  }
  expect(await server.api('GET', '/modules/1')).toMatchObject({ time: 0, signals: { in0: 0 } });
  expect(await (await server.host()).ask(OP.MST)).toEqual([100, 0]);
});
