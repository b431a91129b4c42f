// The sweep over a line's addresses.
import { expect, it } from 'vitest';
import { tap } from '../../test/support/host.js';
import { twinTransport } from '../scenario/twin-transport.js';
import { Twin } from '../twin/twin.js';
import { sweep } from './scan.js';

const ALL = { addresses: Array.from({ length: 255 }, (_, index) => index + 1), waitMs: 40 };
const twinWith = (number, settings) => new Twin({ number, eeprom: { settings } });

it('finds slow modules, those in ASCII mode and shared addresses, and only reads', async () => {
  const twins = [
    twinWith(1, {}),
    twinWith(2, { 67: 1 }),
    twinWith(40, {}),
    twinWith(41, { 66: 40 }),
    twinWith(255, { 75: 255 }),
  ];
  const executed = twins.map((twin) => tap(twin));
  expect(await sweep(twinTransport(twins, { baudTiming: true }), ALL)).toEqual([
    { address: 1, ascii: false, replies: 1 },
    { address: 2, ascii: true, replies: 1 },
    { address: 40, ascii: false, replies: 2 },
    { address: 255, ascii: false, replies: 1 },
  ]);
  expect(new Set(executed.flat())).toEqual(new Set(['RAW 136, 1, 0, 0', 'GAP 1, 0']));
});

it.each([
  [false, {}],
  [true, { 67: 1 }],
])('finds a module on USB once, under its own address (in ASCII mode: %s)', async (ascii, settings) => {
  expect(await sweep(twinTransport(twinWith(9, settings), { port: 'usb' }), ALL)).toEqual([
    { address: 9, ascii, replies: 1 },
  ]);
});

it('finds a CAN ID above 255', async () => {
  const transport = twinTransport(twinWith(1, { 71: 0x123 }), { port: 'can' });
  expect(await sweep(transport, { addresses: [0x122, 0x123, 0x124], waitMs: 5 })).toEqual([
    { address: 0x123, ascii: false, replies: 1 },
  ]);
});
