// SLCAN against adapters that behave like real ones.
import { expect, it } from 'vitest';
import { virtualCanable } from '../../test/support/adapters.js';
import { failureOf } from '../../test/support/host.js';
import { parseCommand } from '../language/parse-command.js';
import { Twin } from '../twin/twin.js';
import { Module } from './module.js';
import { scanLine } from './scan.js';
import { slcanTransport } from './slcan-transport.js';

const open = (adapter, options) => new Module(slcanTransport(adapter.port()), options);

it('the mock repeats a frame after an empty line, as a CANable does', () => {
  const adapter = virtualCanable(new Twin());
  adapter.open(() => {})(Buffer.from('O\rt001804010000000003E8\r'));
  adapter.open(() => {})(Buffer.from('\rC\rO\r'));
  expect(adapter.sent).toEqual(['t001804010000000003E8', 't001804010000000003E8']);
});

it('opening a CANable does not repeat the last command of a program that never closed it', async () => {
  const twin = new Twin();
  const adapter = virtualCanable(twin);
  const first = open(adapter);
  await first.send(parseCommand('MVP REL, 0, 1000'));
  await first.sleep(1000);
  const second = open(adapter);
  expect(await second.get('maxPositioningSpeed')).toBe(1000);
  await second.sleep(1000);
  expect(twin.read('position')).toBe(1000);
});

it('sets an adapter up again that restarts when it is opened, and only until a frame is heard', async () => {
  const adapter = virtualCanable(new Twin(), { bootMs: 1500 });
  const port = adapter.port();
  let written = '';
  const write = (bytes) => {
    written += Buffer.from(bytes);
    port.write(bytes);
  };
  const module = new Module(slcanTransport({ ...port, write }));
  expect(await module.get('maxCurrent')).toBe(128);
  expect(written).not.toMatch(/(^|\r)\r/);
  written = '';
  await module.sleep(5000);
  await module.get('standbyCurrent');
  expect(written).toBe('t00180607000000000000\r');
});

it('a scan waits for such an adapter', async () => {
  const adapter = virtualCanable(new Twin({ number: 3 }), { bootMs: 1500 });
  const found = [];
  const options = { addresses: [1, 2, 3], waitMs: 20, slowCount: 0, startUpMs: 2500 };
  await scanLine(slcanTransport(adapter.port()), { ...options, onFound: ({ address }) => found.push(address) });
  expect(found).toEqual([3]);
});

it.each([0, 3])('blames an adapter that refuses its set-up, and not the module (%i retries)', async (retries) => {
  const error = await failureOf(open(virtualCanable(new Twin(), { refuses: true }), { retries }).get('maxCurrent'));
  expect(error.message).toMatch(/^the SLCAN adapter on the adapter refuses its commands/);
});

it('does not blame an adapter that only refuses to close a closed channel', async () => {
  const port = virtualCanable(new Twin()).port();
  let receiver;
  const listen = (listener) => {
    receiver = listener;
    port.listen(listener);
  };
  const write = (bytes) => {
    for (const _ of String(Buffer.from(bytes)).matchAll(/(?<=^|\r)C\r/g)) receiver.data(Uint8Array.of(7));
    port.write(bytes);
  };
  const module = new Module(slcanTransport({ ...port, listen, write }), { address: 9 });
  expect((await failureOf(module.get('maxCurrent'))).message).toMatch(/^no reply from CAN ID 9/);
});

it('reads the version, and moves in turns, where replies have seven bytes', async () => {
  const anomalies = [];
  const module = open(virtualCanable(new Twin(), { replyBytes: 7 }), { onAnomaly: (one) => anomalies.push(one) });
  expect([await module.version(), await module.moveTo({ turns: 1 }), anomalies]).toEqual(['1180V442', 12800, []]);
});
