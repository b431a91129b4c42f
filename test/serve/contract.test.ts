// What holds on every interface, over TCP and over a pseudo-terminal alike.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/cli.js';
import { hex, OP } from '../support/lines.js';
import { serve } from './clients.js';

const CONTRACT = {
  async 'signed values come back whole, bytes that a terminal would act on too'(host) {
    for (const value of [-1, -(2 ** 31), 2 ** 31 - 1, 0x030a0d11, 0x137f1a04]) {
      expect(await host.ask(OP.SGP, 9, 2, value)).toEqual([100, value]);
      expect(await host.ask(OP.GGP, 9, 2)).toEqual([100, value]);
    }
  },
  async 'errors have their status, and echo the value'(host) {
    expect(await host.ask(99, 0, 0, 7)).toEqual([2, 7]);
    expect(await host.ask(OP.GAP, 99, 0, 7)).toEqual([3, 7]);
    expect(await host.ask(OP.GAP, 1, 1, 7)).toEqual([4, 7]);
    expect(await host.ask(OP.JA, 0, 0, 7)).toEqual([6, 7]);
  },
  async 'the version comes as a number and as text'(host) {
    expect(hex(await host.exchange(136, 1))).toBe('016488049C042A');
    expect((await host.exchange(136, 0)).toString()).toBe('1180V44');
  },
  async 'a program is downloaded, read back and run'(host, server) {
    await host.ask(132);
    expect(await host.ask(OP.SGP, 3, 2, 42)).toEqual([101, 42]);
    await host.ask(OP.STOP);
    await host.ask(133);
    expect(hex(await host.exchange(134))).toBe('0903020000002A');
    await host.ask(129, 1);
    await server.advance('1ms');
    expect(await host.ask(OP.GGP, 3, 2)).toEqual([100, 42]);
  },
  async 'a move ends on its target, and is reported'(host, server) {
    expect(await host.ask(138)).toEqual([100, 1]);
    await host.ask(OP.MVP, 0, 0, -5000);
    await server.advance('5s');
    expect(hex(await host.receive())).toBe('01808A00000001');
    expect(await host.ask(OP.GAP, 1)).toEqual([100, -5000]);
  },
  async 'replies can be dropped, duplicated and delayed'(host, server) {
    await server.api('PUT', '/faults', { drop: { next: 1 }, duplicate: { next: 1 }, delay: { next: 1, by: '1s' } });
    await host.post(OP.SGP, 9, 2, 1);
    await host.post(OP.SGP, 9, 2, 2);
    await expect.poll(async () => (await server.api('GET', '/modules/1')).signals.var9).toBe(2);
    await server.advance('1s');
    for (const reply of [await host.receive(), await host.receive()]) expect(reply.readInt32BE(3)).toBe(2);
  },
  async 'a factory reset has no reply'(host) {
    await host.ask(OP.SAP, 4, 0, 77);
    await host.post(137, 0, 0, 1234);
    expect((await host.ask(OP.GAP, 4))[1]).not.toBe(77);
  },
};

const INTERFACES = ['serial', 'usb', 'can'].flatMap((port) => [
  [port, 'TCP'],
  [port, 'a pseudo-terminal'],
]);

test.each(INTERFACES)('%s on %s keeps the contract', async (port, carrier) => {
  const server = await serve([`--${port}`, carrier === 'TCP' ? '0' : join(folderWith(), 'tty'), '--speed', '0']);
  const host = await server.host(port);
  for (const [clause, check] of Object.entries(CONTRACT)) {
    await expect(check(host, server), clause).resolves.toBeUndefined();
  }
  host.socket.destroy();
  const next = await server.host(port);
  await next.ask(OP.SGP, 9, 2, 5);
  expect(await next.ask(OP.GGP, 9, 2)).toEqual([100, 5]);
});

test('all three interfaces reach the same module at once', async () => {
  const server = await serve(['--serial', '0', '--usb', join(folderWith(), 'tty'), '--can', '0']);
  const hosts = await Promise.all(['serial', 'usb', 'can'].map(server.host));
  await Promise.all(hosts.map((host, n) => host.ask(OP.SGP, n, 2, 10 + n)));
  for (const host of hosts) {
    for (const n of [0, 1, 2]) expect(await host.ask(OP.GGP, n, 2)).toEqual([100, 10 + n]);
  }
});
