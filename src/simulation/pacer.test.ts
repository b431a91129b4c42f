import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { busOf, cell, frame, hostOn, OP } from '../../test/support/lines.js';
import { Opcode, Operation } from '../protocol/instructions.js';
import { Pacer } from './pacer.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function paced(speed, instructions) {
  const parts = busOf();
  if (instructions) {
    parts.twin.load({ instructions });
    parts.twin.start();
  }
  const listeners = { onTick: vi.fn(), warn: vi.fn() };
  const pacer = new Pacer(parts.bus, listeners);
  pacer.speed = speed;
  return { ...parts, ...listeners, pacer };
}

/** It counts, so no pass is like the one before. */
const SPIN = [cell(Opcode.CALC, Operation.ADD, 0, 1), cell(OP.JA)];

test('virtual time is wall time by the speed, which can change', () => {
  const { pacer, twin } = paced(10, SPIN);
  for (const speed of [0, 0.5, 1]) {
    vi.advanceTimersByTime(1005);
    pacer.catchUp();
    pacer.speed = speed;
  }
  expect(twin.nowUs).toBe(1005 * 1000 * (10 + 0 + 0.5));
});

test('time goes on after the speed was lowered from within a pass, as the workbench does for a move by hand', () => {
  const { pacer, bus, twin } = paced(1000);
  vi.advanceTimersByTime(15);
  bus.delegateAdvance(twin, (us) => {
    twin.advance(us);
    if (pacer.speed !== 1) pacer.speed = 1;
    return us;
  });
  pacer.catchUp();
  expect(twin.nowUs).toBe(15e6);
  vi.advanceTimersByTime(100);
  pacer.catchUp();
  expect(twin.nowUs).toBe(15e6 + 100e3);
});

test('a program that polls in a loop needs no timer either, and counts its instructions all the same', () => {
  const { pacer, twin } = paced(1000, [cell(OP.JA)]);
  vi.advanceTimersByTime(10_000);
  expect(vi.getTimerCount()).toBe(0);
  pacer.catchUp();
  expect(twin.instructions).toBe(1e8);
});

test('an idle module needs no timer, and a long wait only one', () => {
  const idle = paced(1);
  vi.advanceTimersByTime(10_000);
  expect(vi.getTimerCount()).toBe(0);
  idle.pacer.follow();
  expect(idle.bus.nowUs).toBe(10e6);

  const { twin, onTick } = paced(1, [cell(OP.WAIT, 0, 0, 6000), cell(OP.SGP, 0, 2, 1), cell(OP.STOP)]);
  vi.advanceTimersByTime(60_050);
  expect(twin.read('var0')).toBe(1);
  expect(onTick.mock.calls.length).toBeLessThan(6);
});

test('a delayed reply leaves at its time, not at the next tick', () => {
  const { pacer, bus } = paced(2);
  const host = hostOn(bus);
  bus.setFaults({ delay: { next: 1, byUs: 6000 } });
  host.send(frame(1, OP.MST));
  pacer.wake();
  vi.advanceTimersByTime(2);
  expect(host.received).toHaveLength(0);
  vi.advanceTimersByTime(1);
  expect(host.received).toHaveLength(1);
});

test('a jump adds to the paced time', async () => {
  const { pacer, bus } = paced(1, SPIN);
  vi.advanceTimersByTime(105);
  await pacer.advanceBy(5e6);
  vi.advanceTimersByTime(100);
  pacer.catchUp();
  expect(bus.nowUs).toBe(5_205_000);
});

test('a driver can stop the clock, which ends a jump, and time goes on from there', async () => {
  const { pacer, bus, twin } = paced(1, SPIN);
  bus.delegateAdvance(twin, (us) => {
    const allowedUs = Math.min(us, 30_000 - twin.nowUs);
    twin.advance(allowedUs);
    if (allowedUs < us) pacer.speed = 0;
    return allowedUs;
  });
  await pacer.advanceBy(1e6);
  vi.advanceTimersByTime(5000);
  expect(bus.nowUs).toBe(30_000);
  bus.delegateAdvance(twin, undefined);
  pacer.speed = 1;
  vi.advanceTimersByTime(100);
  expect(twin.nowUs).toBe(130_000);
});

test('a long jump leaves room for other work, and can be given up', async () => {
  vi.useRealTimers();
  const { pacer, bus } = paced(0, SPIN);
  const givenUp = new AbortController();
  setImmediate(() => givenUp.abort());
  await pacer.advanceBy(1e14, givenUp.signal);
  const { nowUs } = bus;
  pacer.catchUp();
  pacer.stop();
  expect(nowUs).toBeLessThan(1e14);
  expect(bus.nowUs).toBe(nowUs);
});

test('the clock stops, and says so, before its microseconds become inexact', () => {
  const { pacer, twin, warn } = paced(1e6);
  vi.advanceTimersByTime(5000_000);
  pacer.catchUp();
  expect(twin.nowUs).toBe(140 * 365 * 86_400e6);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('140 virtual years'));
});
