import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { freeAddressFrom } from './free-address.js';

async function hold(address) {
  const server = createServer().listen(address);
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return server;
}

test('a taken port gives way to a later one, which is left free, and a free port is kept', async () => {
  // Below the ports that systems hand out by themselves, so no other test can come between.
  const usual = await freeAddressFrom({ host: '127.0.0.1', port: 18_180 });
  const holder = await hold(usual);
  const next = await freeAddressFrom(usual);
  expect(next.port).toBeGreaterThan(usual.port);
  await hold(next);
  await once(holder.close(), 'close');
  expect(await freeAddressFrom(usual)).toEqual(usual);
});
