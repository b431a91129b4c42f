// The scan over a line's addresses.
import { describe, expect, it } from 'vitest';
import { halfDuplexLine } from '../../test/support/adapters.js';
import { tap } from '../../test/support/host.js';
import { twinTransport } from '../simulation/twin-transport.js';
import { Twin } from '../twin/twin.js';
import { scanLine } from './scan.js';

const upTo = (last, first = 1) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const twinWith = (number, settings) => new Twin({ number, eeprom: { settings } });
const one = (address) => ({ address, ascii: false, replies: 1, version: '1180V442' });

async function found(transport, options) {
  const modules = [];
  const onFound = (module) => modules.push(module);
  await scanLine(transport, { addresses: upTo(255), waitMs: 39, slowCount: 8, onFound, ...options });
  return modules.sort((a, b) => a.address - b.address);
}

it('finds slow modules, those in ASCII mode and shared addresses, and only reads', async () => {
  const twins = [
    twinWith(1, {}),
    twinWith(2, { 67: 1 }),
    twinWith(40, {}),
    twinWith(41, { 66: 40 }),
    twinWith(255, { 75: 255 }),
  ];
  const executed = twins.map((twin) => tap(twin));
  expect(await found(twinTransport(twins, { baudTiming: true }))).toEqual([
    one(1),
    { address: 2, ascii: true, replies: 1 },
    { address: 40, ascii: false, replies: 2 },
    one(255),
  ]);
  expect(executed.flat().filter((text) => !/^(RAW 13[56],|GAP 1, 0)/.test(text))).toEqual([]);
});

it('tells of a module before it asks the other addresses', async () => {
  const events = [];
  await found(twinTransport(), {
    addresses: [1, 2],
    onProgress: (address) => events.push(address),
    onFound: () => events.push('found'),
  });
  expect(events.slice(0, 3)).toEqual([1, 'found', 2]);
});

describe.each([[upTo(255)], [[3, 4]], [[3]], [[8, 9, 10]]])('on USB, list %#', (addresses) => {
  it('finds the module once, under its own address', async () => {
    expect(await found(twinTransport(twinWith(9, {}), { port: 'usb' }), { addresses })).toEqual([one(9)]);
  });

  it('does so in ASCII mode too', async () => {
    expect(await found(twinTransport(twinWith(9, { 67: 1 }), { port: 'usb' }), { addresses })).toEqual([
      { address: 9, ascii: true, replies: 1 },
    ]);
  });
});

it('finds a CAN ID above 255', async () => {
  const transport = twinTransport(twinWith(1, { 71: 0x123 }), { port: 'can' });
  expect(await found(transport, { addresses: [0x122, 0x123, 0x124], waitMs: 5 })).toEqual([one(0x123)]);
});

describe('on half-duplex RS485', () => {
  async function missedPauses(address, lineOptions, options) {
    const missed = [];
    let collisions = 0;
    for (const pause of upTo(255, 0)) {
      const line = halfDuplexLine([twinWith(address, { 75: pause })], lineOptions);
      const modules = await found(line, { addresses: upTo(address + 8, address - 2), ...options });
      if (modules.length === 0) missed.push(pause);
      else expect(modules).toEqual([one(address)]);
      collisions += line.collisions;
    }
    return { missed, collisions };
  }

  it('never talks into a reply from the first addresses, whatever its telegram pause', async () => {
    expect(await missedPauses(5, { silent: true }, {})).toEqual({ missed: [], collisions: 0 });
  });

  it('asks the later addresses again after a collision that left any byte to be heard', async () => {
    const { missed, collisions } = await missedPauses(100, {}, { slowCount: 0 });
    expect(collisions).toBeGreaterThan(100);
    // The reply starts 9.4 ms and its pause after its question. Within a byte of a later question, it is all covered.
    const isCovered = (pause) => pause > 20 && Math.abs(((pause + 9.375 + 19.5) % 39) - 19.5) < 1.05;
    expect(missed).toEqual(upTo(255, 0).filter(isCovered));
  });
});
