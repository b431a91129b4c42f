import { expect, test } from 'vitest';
import { busOf, frame, hostOn, OP, ok } from '../../../test/support/lines.js';

function faulty(faults, port = 'serial') {
  const parts = busOf();
  parts.bus.setFaults(faults);
  return { ...parts, host: hostOn(parts.bus, port) };
}

const set = (value) => frame(1, OP.SGP, 0, 2, value);
const valuesOf = ({ received }) => received.map(({ bytes }) => bytes.readInt32BE(4));

test('the command of a dropped reply has acted, and the other faults wait their turn', () => {
  const { host, twin } = faulty({ drop: { next: 2 }, duplicate: { next: 1 } });
  host.send(set(1), set(2));
  expect(twin.read('var0')).toBe(2);
  host.send(set(3), set(4));
  expect(valuesOf(host)).toEqual([3, 3, 4]);
});

test('later replies wait behind a delayed one, on its connection only', () => {
  const { host, bus } = faulty({ delay: { next: 1, byUs: 300_000 } });
  host.send(set(1), set(2));
  expect(hostOn(bus).send(set(3))).toEqual(ok(OP.SGP, 3));
  bus.advance(1e6);
  expect(valuesOf(host)).toEqual([1, 2]);
  expect(host.received.map(({ timeUs }) => timeUs)).toEqual([300_000, 300_000]);
});

test('a corruption changes exactly one byte, and can strike any', () => {
  const { host } = faulty({ corrupt: { rate: 1 } });
  const struck = new Set();
  for (let i = 0; i < 2000; i++) {
    const reply = host.send(set(i));
    const changed = [...ok(OP.SGP, i).entries()].filter(([index, byte]) => reply[index] !== byte);
    expect(changed).toHaveLength(1);
    struck.add(changed[0][0]);
  }
  expect(struck.size).toBe(9);
});

test('on CAN a corruption breaks one digit, and never makes another valid frame', () => {
  const { host } = faulty({ corrupt: { rate: 1 } }, 'can');
  host.type('O\r');
  for (let i = 0; i < 100; i++) expect(host.type('t001703000000000000\r')).toMatch(/^z\rt(?=.{18}\r$)\d*\?\d*\r$/);
});

test('a rate strikes its share, the same for one seed, and {} ends it', () => {
  const run = (seed) => {
    const { host, bus } = faulty({ drop: { rate: 0.25 }, seed });
    for (let i = 0; i < 4000; i++) host.send(set(i));
    const values = valuesOf(host);
    bus.setFaults({});
    for (let i = 0; i < 100; i++) expect(host.send(set(i))).toHaveLength(9);
    return values;
  };
  // The standard deviation is the root of 4000 x 0.25 x 0.75, which is 27.
  expect(Math.abs(run(7).length - 3000)).toBeLessThan(110);
  expect(run(7)).toEqual(run(7));
  expect(run(7)).not.toEqual(run(8));
});

test('delayed replies do not pile up without limit', () => {
  const { host, bus, twin } = faulty({ delay: { next: 1, byUs: 1000 } });
  host.send(Buffer.concat(Array(8000).fill(set(1))));
  bus.advance(1000);
  expect(host.received).toHaveLength(Math.floor(65_536 / 9));
  expect(twin.diagnostics).toMatchObject([{ code: 'line-overrun' }]);
});
