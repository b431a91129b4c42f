// At the factory settings, speed 1000 is 30517.578 steps/s, and a ramp to it takes 65.536 ms and 1000 steps.
import { describe, expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

describe('position mode', () => {
  test.each([
    [90000, 3.014656],
    [-90000, 3.014656],
    [1000, 0.092682],
  ])('a move of %i steps takes %f s', (steps, seconds) => {
    const m = testTwin();
    m.ok(`MVP ABS, 0, ${steps}`);
    expect(m.settle()).toBeCloseTo(seconds, 3);
    expect(m.twin.signals()).toMatchObject({ position: steps, speed: 0, shaft: steps / 12800 });
  });

  test('a short move is a triangle that peaks at 21579 steps/s', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, 1000');
    m.ms(46.341);
    expect(m.read('speed')).toBe(Math.floor(21579 / 30.517578));
    expect(m.read('position')).toBe(500);
  });

  test('position reached is 0 until the very end', () => {
    const m = testTwin();
    expect(m.ok('MVP ABS, 0, -90000; GAP 8, 0')).toBe(0);
    m.ms(3014.5);
    expect([m.ok('GAP 8, 0'), m.read('position')]).toEqual([0, -89999]);
    m.ms(0.2);
    expect(m.ok('GAP 8, 0')).toBe(1);
  });

  test('the target speed and the acceleration show what the chip does', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, -90000');
    m.ms(10);
    expect([m.ok('GAP 2, 0'), m.ok('GAP 3, 0'), m.ok('GAP 135, 0')]).toEqual([-1000, -152, 1000]);
    m.ms(1000);
    expect([m.ok('GAP 2, 0'), m.ok('GAP 3, 0'), m.ok('GAP 135, 0')]).toEqual([-1000, -1000, 0]);
    m.settle();
    expect([m.ok('GAP 2, 0'), m.ok('GAP 3, 0'), m.ok('GAP 135, 0')]).toEqual([0, 0, 0]);
  });

  test('MVP REL adds to the actual position, and MVP COORD goes to a coordinate', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, 90000');
    m.ms(65.536);
    expect(m.ok('MVP REL, 0, 5000; GAP 0, 0')).toBe(6000);
    m.ok('SCO 20, 0, -77; MVP COORD, 0, 20');
    m.settle();
    expect(m.read('position')).toBe(-77);
  });

  test('a target that is too close is overshot by the braking distance, and then reached', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, 90000');
    m.ms(65.536);
    m.ok('MVP ABS, 0, 1100');
    m.ms(65.536);
    expect([m.read('position'), m.read('speed')]).toEqual([2000, 0]);
    expect(m.settle()).toBeCloseTo(2 * Math.sqrt(900 / 465661.287), 3);
    expect(m.read('position')).toBe(1100);
  });

  test('a lower maximum speed is reached at the normal acceleration', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, 900000');
    m.ms(100);
    m.ok('SAP 4, 0, 500');
    m.ms(16.384);
    expect(m.read('speed')).toBe(750);
    m.ms(100);
    expect(m.read('speed')).toBe(500);
  });

  test('a maximum speed of 0 holds the motor until it is raised', () => {
    const m = testTwin();
    m.ok('SAP 4, 0, 0; MVP ABS, 0, 500');
    m.ms(1000);
    expect(m.read('position')).toBe(0);
    m.ok('SAP 4, 0, 100');
    m.settle();
    expect(m.read('position')).toBe(500);
  });

  test('the motor stops dead from the minimum speed, but does not start at it', () => {
    const m = testTwin();
    m.ok('SAP 130, 0, 500; MVP ABS, 0, 90000');
    m.ms(16.384);
    expect(m.read('speed')).toBe(250);
    // The last 250 steps take 16.384 ms at speed 500, not the 32.768 ms of braking from it.
    expect(m.settle() + 0.016384).toBeCloseTo(3.014656 - 0.016384, 4);
  });

  test('below the minimum speed it speeds up to the very target, if the maximum speed allows', () => {
    const m = testTwin();
    m.ok('SAP 130, 0, 1000; MVP ABS, 0, 250');
    m.ms(20);
    expect(m.ok('GAP 2, 0')).toBe(1000);
    m.ok('SAP 5, 0, 1000');
    expect(m.settle()).toBeCloseTo(0.032768 - 0.02, 5);
    m.ok('SAP 4, 0, 500; MVP REL, 0, 1250');
    expect(m.settle()).toBeCloseTo(0.032768 + 0.065536, 5);
  });

  test('a target that can be met at the minimum speed is not overshot', () => {
    const m = testTwin();
    m.ok('SAP 130, 0, 600; ROR 0, 1000');
    m.ms(65.536);
    // Braking from 1000 takes 750 steps to reach 500.
    m.ok('MVP REL, 0, 750');
    expect(m.settle()).toBeCloseTo(0.4 * 0.065536 + 110 / (600 * 30.517578), 5);
  });

  test('segments that end between microseconds lose no time', () => {
    const m = testTwin();
    m.ok('SAP 5, 0, 777; MVP ABS, 0, 90001');
    m.settle();
    const [rate, rampSeconds] = [30517.578125, 65.536 / 777];
    // It stops dead from speed 1, which saves half the time of braking from there.
    expect(m.twin.nowUs).toBe(Math.ceil(1e6 * (90001 / rate + rampSeconds - rampSeconds / 2000)));
  });

  test('writing the target position moves the motor, and writing the actual position sends it back', () => {
    const m = testTwin();
    m.ok('SAP 0, 0, 6400');
    m.settle();
    m.ok('SAP 1, 0, 0');
    m.settle();
    expect(m.twin.signals()).toMatchObject({ position: 6400, shaft: 1, encoder: 12800 });
    expect(m.codes()).toEqual(['position-write']);
    m.ok('MST 0; SAP 1, 0, 5');
    m.ms(500);
    expect(m.twin.signals()).toMatchObject({ position: 5, shaft: 1 });
  });

  test('the counter wraps, and a target beyond half the range is reached the shorter way', () => {
    const m = testTwin();
    m.ok('MST 0; SAP 1, 0, 2147483000; MVP ABS, 0, -2147483000');
    m.settle();
    expect(m.twin.signals()).toMatchObject({ position: -2147483000, shaft: 1296 / 12800 });
    expect(m.codes()).toEqual([]);
  });

  test('a move of 2^23 steps and an acceleration outside its window are told of', () => {
    const m = testTwin();
    m.ok('SAP 5, 0, 8; MVP ABS, 0, 8388607');
    expect(m.codes()).toEqual([]);
    m.ok('MST 0; SAP 5, 0, 7; MVP ABS, 0, 8388608');
    expect(m.codes()).toEqual(['long-move', 'acceleration-window']);
  });
});

describe('soft mode', () => {
  test('the approach decays with a time constant of 67.1 ms, and ends on the target', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, 90000; SAP 138, 0, 1');
    m.twin.advance(9e6, { signals: ['position'], holds: () => m.read('position') < 89000 });
    expect(m.read('speed')).toBe(488);
    m.ms(67.109);
    expect(90000 - m.read('position')).toBe(Math.ceil(1000 / Math.E));
    m.settle();
    expect(m.read('position')).toBe(90000);
  });

  test('too near its target for the curve, it brakes in full until it meets it', () => {
    const m = testTwin();
    m.ok('ROR 0, 1000');
    m.ms(65.536);
    expect(m.ok('MVP REL, 0, 1500; SAP 138, 0, 1; GAP 2, 0')).toBe(Math.floor((1500 * 1000) / 2048));
    m.ms(16.384);
    expect(m.read('speed')).toBe(750);
  });

  test('MVP selects position mode again', () => {
    expect(testTwin().ok('SAP 138, 0, 1; MVP ABS, 0, 5; GAP 138, 0')).toBe(0);
  });

  test('with a minimum speed of 0 it stops short', () => {
    const m = testTwin();
    m.ok('SAP 130, 0, 0; SAP 5, 0, 100; MVP ABS, 0, 9000; SAP 138, 0, 1');
    m.settle();
    // The wanted speed is 100 / 2048 for each step to go, which is below 1 from 20.48 steps on.
    expect(m.read('position')).toBe(9000 - 21);
  });
});

describe('velocity mode', () => {
  test.each([
    [1000, 1000, 1, 1, 6, 122070.3125, 572.205, 0.001024, 62.5],
    [1000, 1000, 3, 7, 6, 30517.578125, 143.051, 0.065536, 1000],
    [1678, 100, 3, 7, 8, 51208.496, 60.01, 1.099694, 28156.84],
    [2047, 2047, 0, 0, 8, 499755.859, 585.651, 0.000512, 127.94],
    [268, 1759, 5, 11, 2, 2044.678, 153.351, 0.15976, 163.33],
  ])(
    'speed %i at acceleration %i, divisors %i and %i',
    (v, a, pd, rd, resolution, rate, rpm, rampSeconds, rampSteps) => {
      const m = testTwin({ motor: { holdingTorqueNm: 1000, pullOut: 1e6 } });
      m.ok(`SAP 5, 0, ${a}; SAP 154, 0, ${pd}; SAP 153, 0, ${rd}; SAP 140, 0, ${resolution}; ROR 0, ${v}`);
      m.twin.advance(9e6, { signals: ['speed'], holds: () => m.read('speed') < v });
      expect(m.twin.nowUs / 1e6).toBeCloseTo(rampSeconds, 5);
      expect(m.read('position')).toBe(Math.floor(rampSteps));
      m.ms(100_000);
      expect(Math.abs(m.read('position') - rampSteps - 100 * rate)).toBeLessThan(1.1);
      expect(m.read('rpm')).toBeCloseTo(rpm, 2);
    },
  );

  test('ROL counts down, is not capped by the positioning speed, and reverses through 0', () => {
    const m = testTwin();
    m.ok('SAP 4, 0, 10; ROL 0, 1000');
    m.ms(65.536);
    expect([m.read('position'), m.read('speed'), m.ok('GAP 2, 0'), m.ok('GAP 138, 0')]).toEqual([
      -1000, -1000, -1000, 2,
    ]);
    m.ok('ROL 0, -1000');
    m.ms(2 * 65.536);
    expect([m.read('position'), m.read('speed')]).toEqual([-1000, 1000]);
  });

  test('a step that was left unfinished does not count towards the next motion', () => {
    const m = testTwin();
    m.ok('ROR 0, 1; SAP 3, 0, 1');
    m.ms(30);
    m.ok('SAP 3, 0, -1; ROL 0, 1');
    m.ms(32);
    expect(m.read('position')).toBe(0);
    m.ms(1);
    expect(m.read('position')).toBe(-1);
  });

  test('speed 2048 wraps to -2048, which acts as -2047', () => {
    const m = testTwin();
    expect(m.ok('ROR 0, 2048; GAP 2, 0')).toBe(-2048);
    m.ms(500);
    expect(m.read('speed')).toBe(-2047);
  });

  test('MST ramps down and leaves the target alone', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, 90000');
    m.ms(65.536);
    m.ok('MST 0');
    expect(m.settle()).toBeCloseTo(0.065536, 5);
    expect([m.read('position'), m.read('target'), m.ok('GAP 8, 0'), m.ok('GAP 138, 0')]).toEqual([2000, 90000, 0, 2]);
  });

  test('speed 2500 wraps to -1596', () => {
    const m = testTwin();
    expect(m.ok('ROR 0, 2500')).toBe(2500);
    m.ms(500);
    expect(m.read('speed')).toBe(-1596);
    expect(m.twin.diagnostics).toMatchObject([
      { code: 'value-cut', message: expect.stringMatching(/-1596 and turns left/) },
    ]);
  });

  test('an acceleration of 0 freezes the speed', () => {
    const m = testTwin();
    m.ok('SAP 5, 0, 0; ROR 0, 500');
    m.ms(1000);
    expect(m.read('position')).toBe(0);
    m.ok('SAP 5, 0, 1000');
    m.ms(1000);
    m.ok('SAP 5, 0, 0; MST 0');
    m.ms(5000);
    expect(m.read('speed')).toBe(500);
    expect(m.codes()).toEqual(['zero-acceleration', 'zero-acceleration']);
  });

  test('the target speed acts in velocity mode only, and the actual speed can be overwritten', () => {
    const m = testTwin();
    m.ok('SAP 2, 0, 300');
    m.ms(100);
    expect([m.read('speed'), m.ok('GAP 138, 0'), ...m.codes()]).toEqual([0, 0, 'target-speed-ignored']);
    m.ok('MST 0; SAP 2, 0, 300');
    m.ms(100);
    expect(m.read('speed')).toBe(300);
    expect(m.ok('SAP 3, 0, -200; GAP 3, 0')).toBe(-200);
  });

  test('the pulse divisor changes the step rate at once, and the resolution only the shaft speed', () => {
    const m = testTwin();
    m.ok('ROR 0, 1000');
    m.ms(65.536);
    m.ok('SAP 154, 0, 4');
    m.ms(65.536);
    expect([m.read('position'), m.read('shaft')]).toEqual([2000, 2000 / 12800]);
    m.ok('SAP 140, 0, 8');
    m.ms(65.536);
    expect([m.read('position'), m.read('shaft')]).toEqual([3000, 2250 / 12800]);
  });

  test('a month at top speed is exact', () => {
    const m = testTwin();
    m.ok('ROR 0, 1000');
    m.ms(65.536 * 40e6);
    expect(m.read('position')).toBe((2000 * 40e6 - 1000) | 0);
    expect(m.read('shaft')).toBe((2000 * 40e6 - 1000) / 12800);
  });
});
