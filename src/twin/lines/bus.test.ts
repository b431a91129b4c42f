import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { busOf, cell, frame, hex, hostOn, OP, ok } from '../../../test/support/lines.js';
import { NEVER } from '../api.js';
import { Twin } from '../twin.js';

const STOP_MOTOR = frame(1, OP.MST);
const REACHED = frame(2, 1, 128, 138, 1);
const timesOf = ({ received }) => received.map(({ timeUs }) => timeUs);

describe('timing', () => {
  test('at 9600 baud a frame takes 9375 µs each way, and acts when its last byte is in', () => {
    const { bus, twin } = busOf(1, { baudTiming: true });
    const host = hostOn(bus);
    host.send(frame(1, OP.SGP, 0, 2, 5), STOP_MOTOR);
    bus.advance(9374);
    expect(twin.read('var0')).toBe(0);
    bus.advance(1);
    expect(twin.read('var0')).toBe(5);
    bus.advance(1e6);
    expect(timesOf(host)).toEqual([18_750, 28_125]);
    expect([host.connection.isIdle, bus.nextLineEventUs]).toEqual([true, NEVER]);
  });

  test('a new baud rate applies after a restart, and USB takes no time', () => {
    const { bus } = busOf(1, { baudTiming: true });
    const [usb, serial] = [hostOn(bus, 'usb'), hostOn(bus)];
    expect(usb.send(frame(1, OP.SGP, 65, 0, 11), frame(1, 255, 0, 0, 1234))).toHaveLength(18);
    serial.send(STOP_MOTOR);
    bus.advance(1000);
    expect(timesOf(serial)).toEqual([180]);
  });

  test('the telegram pause delays serial replies, unless time stands still', () => {
    const { bus } = busOf();
    const [usb, serial] = [hostOn(bus, 'usb'), hostOn(bus)];
    expect(usb.send(frame(1, OP.SGP, 75, 0, 15))).toHaveLength(9);
    serial.send(STOP_MOTOR);
    bus.advance(1e6);
    bus.isFrozen = true;
    serial.send(STOP_MOTOR);
    expect(timesOf(serial)).toEqual([15_000, 1e6]);
  });

  test('a flood at 9600 baud is cut off at the limit, with a diagnostic', () => {
    const { bus, twin } = busOf(1, { baudTiming: true });
    const host = hostOn(bus);
    host.send(Buffer.concat(Array(8000).fill(STOP_MOTOR)));
    bus.advance(100e6);
    expect(host.received).toHaveLength(Math.floor(65_536 / 9));
    expect(twin.diagnostics).toMatchObject([{ code: 'line-overrun' }]);
  });
});

describe('the target-reached message', () => {
  test('goes to the connection that asked, a microsecond after the arrival', () => {
    const { bus } = busOf();
    const [asker, mover] = [hostOn(bus), hostOn(bus)];
    expect(asker.send(frame(1, 138))).toEqual(ok(138, 1));
    mover.send(frame(1, OP.MVP, 0, 0, 5000));
    bus.advance(10e6);
    const alone = new Twin();
    alone.execute(cell(OP.MVP, 0, 0, 5000));
    alone.runToRest(10e6);
    expect(asker.received.slice(1)).toEqual([{ timeUs: alone.nowUs + 1, bytes: REACHED }]);
    expect(mover.received).toHaveLength(1);
  });

  test('is a millisecond late at most in a lazy advance, which does not stop at every instruction', () => {
    const run = (method) => {
      const { bus, twin } = busOf();
      const host = hostOn(bus);
      twin.load({ instructions: [cell(OP.MVP, 0, 0, 5000), cell(OP.JA, 0, 0, 1)] });
      twin.start();
      host.send(frame(1, 138, 1, 0, 1));
      const advance = vi.spyOn(twin, 'advance');
      bus[method](1e6);
      return { timeUs: host.received[1].timeUs, steps: advance.mock.calls.length };
    };
    const [exact, lazy] = [run('advance'), run('advanceLazily')];
    expect(lazy.timeUs - exact.timeUs).toSatisfy((lateUs) => lateUs >= 0 && lateUs <= 1000);
    expect(lazy.steps).toBeLessThanOrEqual(1000);
  });

  test('is lost with its connection', () => {
    const { bus } = busOf();
    const host = hostOn(bus);
    host.send(frame(1, 138), frame(1, OP.MVP, 0, 0, 50));
    host.connection.close();
    const next = hostOn(bus);
    bus.advance(10e6);
    expect([host.take().length, next.take().length]).toEqual([0, 0]);
  });

  test('is in ASCII on a port that is', () => {
    const { bus } = busOf();
    const host = hostOn(bus);
    host.send(frame(1, 138), frame(1, OP.MVP, 0, 0, 50), frame(1, 139));
    bus.advance(10e6);
    expect(host.take().toString()).toBe('BA 128 1\r');
  });

  test('still comes when the twin is advanced directly', () => {
    const { bus, twin } = busOf();
    const host = hostOn(bus);
    host.send(frame(1, 138), frame(1, OP.MVP, 0, 0, 50));
    twin.advance(10e6);
    expect(host.send(STOP_MOTOR)).toEqual(Buffer.concat([REACHED, ok(OP.MST)]));
  });
});

describe('twins that others handle too', () => {
  test('a twin that is wound back, or replaced, goes on from its own time', () => {
    const { bus, twin } = busOf();
    const host = hostOn(bus);
    const snapshot = twin.snapshot();
    host.send(frame(1, OP.SGP, 66, 0, 9));
    bus.advance(5e6);
    twin.restore(snapshot);
    bus.advance(7000);
    expect(host.send(frame(1, OP.GGP, 132))).toEqual(ok(OP.GGP, 7));
    bus.replace(new Twin());
    bus.advance(3000);
    expect(host.send(frame(1, OP.GGP, 132))).toEqual(ok(OP.GGP, 3));
  });

  test('an advancer that stops early stops the whole bus there', () => {
    const { bus, twins } = busOf(2);
    bus.delegateAdvance(twins[1], (us, twin) => {
      const allowedUs = Math.min(us, 400 - twin.nowUs);
      twin.advance(allowedUs);
      return allowedUs;
    });
    expect([bus.advance(300), bus.advance(300)]).toEqual([true, false]);
    expect([bus.nowUs, ...twins.map(({ nowUs }) => nowUs)]).toEqual([400, 400, 400]);
  });

  test('among 255 modules a command advances only its own', () => {
    const { bus, twins } = busOf(255);
    const host = hostOn(bus);
    host.send(frame(200, OP.MST));
    const advance = vi.spyOn(Twin.prototype, 'advance');
    bus.advanceLazily(9000);
    expect(host.send(frame(200, OP.GGP, 132))).toEqual(frame(2, 200, 100, OP.GGP, 9));
    expect(advance.mock.contexts.map(({ number }) => number)).toEqual([200]);
    advance.mockRestore();
    bus.advance(0);
    expect(new Set(twins.map(({ nowUs }) => nowUs))).toEqual(new Set([9000]));
  });

  test('a host may answer from within its callback, for ever', () => {
    const { bus } = busOf();
    let replies = 0;
    const connection = bus.connect('serial', () => ++replies < 50_000 && connection.write(STOP_MOTOR));
    connection.write(STOP_MOTOR);
    expect(replies).toBe(50_000);
  });
});

test('advancing in any chunks gives the same bytes at the same times', () => {
  const address = fc.integer({ min: 1, max: 3 });
  const command = fc.oneof(
    fc.tuple(address, fc.constant(OP.MVP), fc.constant(1), fc.constant(0), fc.integer({ min: -300, max: 300 })),
    fc.tuple(address, fc.constant(138), fc.nat(1), fc.constant(0), fc.constant(1)),
    fc.tuple(address, fc.constant(OP.GAP), fc.nat(3)),
    fc.tuple(address, fc.constant(OP.SGP), fc.constantFrom(66, 75, 87), fc.constant(0), address),
    fc.tuple(address, fc.constantFrom(128, 129, 139)),
  );
  const step = fc.record({
    host: fc.nat(3),
    command,
    length: fc.constantFrom(9, 9, 9, 9, 4),
    chunksUs: fc.array(fc.oneof(fc.nat(3), fc.nat(30_000)), { maxLength: 5 }),
  });
  const some = fc.record({ rate: fc.constantFrom(0, 0.2), byUs: fc.nat(50_000) });
  const faults = fc.record({ drop: some, delay: some, corrupt: some, duplicate: some, seed: fc.nat() });
  // Module 3 keeps moving, and keeps taking the address of module 1 and giving it back.
  const instructions = [
    ...[1, 3].flatMap((own) => [cell(OP.SGP, 66, 0, own), cell(OP.MVP, 1, 0, 20), cell(OP.WAIT, 0, 0, 2)]),
    cell(OP.JA),
  ];

  const run = (steps, baudTiming, chosenFaults, cut) => {
    const { bus, twins } = busOf(3, { baudTiming });
    twins[2].load({ instructions });
    twins[2].start();
    bus.setFaults(chosenFaults);
    const hosts = ['serial', 'serial', 'usb', 'can'].map((port) => hostOn(bus, port));
    hosts[3].type('O\r');
    for (const { host, command: fields, length, chunksUs } of steps) {
      const bytes = frame(...fields);
      if (host === 3) hosts[3].type(`t00${bytes[0]}7${hex(bytes.subarray(1, 8))}\r`);
      else hosts[host].send(bytes.subarray(0, length));
      for (const us of cut(chunksUs)) bus.advance(us);
    }
    return JSON.stringify([hosts.map(({ received }) => received), twins.map((twin) => twin.signals())]);
  };
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 40 }), fc.boolean(), faults, (...given) => {
      const whole = run(...given, (chunks) => [chunks.reduce((sum, us) => sum + us, 0)]);
      expect(run(...given, (chunks) => chunks)).toBe(whole);
    }),
  );
});
