import { expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const SLIDE = { startTurns: 3, switches: { leftTurns: 0, rightTurns: 10, hysteresisTurns: 0.02 } };

function homed(rig, setup = 'SAP 193, 0, 1') {
  const m = testTwin(rig);
  expect(m.ok(`${setup}; RFS START, 0; RFS STATUS, 0`)).not.toBe(0);
  const seconds = m.settle();
  expect([m.ok('RFS STATUS, 0'), m.ok('GAP 8, 0')]).toEqual([0, 1]);
  expect(m.twin.signals()).toMatchObject({ position: 0, target: 0, encoder: 0, speed: 0 });
  expect(m.codes()).toEqual([]);
  return { ...m, seconds };
}

test('mode 1 puts zero midway between where the left switch opens and closes', () => {
  const m = homed(SLIDE);
  expect([m.read('shaft'), m.ok('GAP 197, 0'), m.ok('GAP 196, 0')]).toEqual([0.01, -38400 + 128, 0]);
  // 3 turns at speed 500 take 2.52 s; about 900 steps of calibration at speed 100 take 0.3 s.
  expect(m.seconds).toBeGreaterThan(2.8);
  expect(m.seconds).toBeLessThan(3);
});

test('the two speeds are those of parameters 194 and 195, and the disable flags do not matter', () => {
  const m = testTwin(SLIDE);
  m.ok('SAP 194, 0, 800; SAP 195, 0, 30; SAP 4, 0, 5; SAP 13, 0, 1; RFS START, 0');
  const speeds = new Set();
  while (m.ok('RFS STATUS, 0') !== 0) {
    m.ms(20);
    if (m.ok('GAP 135, 0') === 0) speeds.add(m.read('speed'));
  }
  expect([...speeds]).toEqual([-800, 30, -30, 0]);
});

test.each([-0.5, 0, 0.015])('a start at %f turns, on or by the switch, finds the same zero', (startTurns) => {
  expect(homed({ ...SLIDE, startTurns }).read('shaft')).toBe(0.01);
});

test('with no hysteresis zero is the switching point', () => {
  expect(homed({ startTurns: 1, switches: { leftTurns: 0 } }).read('shaft')).toBe(0);
});

test('a switch that is narrower than the braking distance is still measured at its near edge', () => {
  const rig = { startTurns: 2, switches: { referenceTurns: [0.995, 1], hysteresisTurns: 0.00125 } };
  expect(homed(rig).read('shaft')).toBeCloseTo(1.000625, 9);
});

test.each([3, 10.5])('mode 2, from %f turns, also measures the distance to the right switch', (startTurns) => {
  const m = homed({ ...SLIDE, startTurns }, 'SAP 193, 0, 2');
  expect([m.read('shaft'), m.ok('GAP 196, 0')]).toEqual([0.01, 128000 - 128]);
});

test.each([3, 8.2, 9])('mode 3, from %f turns, puts zero in the middle of the reference switch', (startTurns) => {
  const m = homed({ startTurns, switches: { ...SLIDE.switches, referenceTurns: [8, 8.5] } }, 'SAP 193, 0, 3');
  expect([m.read('shaft'), m.ok('GAP 196, 0')]).toEqual([8.25, 1.75 * 12800]);
});

test('the next move has its own speed and limit stops again', () => {
  const m = homed(SLIDE);
  m.ok('SAP 0, 0, 200000');
  m.ms(1000);
  expect(m.read('speed')).toBe(1000);
  m.settle();
  expect(m.read('shaft')).toBe(10);
});

test('without its switch it searches for ever; an abort ramps down and keeps the positions', () => {
  const m = testTwin();
  m.ok('RFS START, 0');
  m.ms(65.536 * 1e4);
  expect([m.read('speed'), m.ok('RFS STATUS, 0') === 0]).toEqual([-500, false]);
  expect(m.ok('RFS STOP, 0; RFS STATUS, 0')).toBe(0);
  expect(m.settle()).toBeCloseTo(0.032768, 5);
  expect(m.read('position')).toBe(-1e7);
});

test('RFS STOP with no search leaves a move alone', () => {
  const m = testTwin();
  m.ok('MVP ABS, 0, 500; RFS STOP, 0');
  m.settle();
  expect(m.read('position')).toBe(500);
});

test('another motion command does not end it, and is told of', () => {
  const m = testTwin({ switches: { leftTurns: -5 } });
  expect(m.ok('RFS START, 0; MST 0; RFS STATUS, 0')).not.toBe(0);
  expect(m.codes()).toEqual(['motion-during-search']);
});

test('WAIT RFS ends with it', () => {
  expect(testTwin(SLIDE).run('RFS START, 0; WAIT RFS, 0, 0; MVP ABS, 0, 12800').shaft).toBe(1.01);
});
