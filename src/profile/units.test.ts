import { expect, test } from 'vitest';
import { TMCM_1180 } from './tmcm-1180.js';
import * as units from './units.js';

test("the related module's worked example: speed and acceleration 1000, both divisors 1, 64 microsteps", () => {
  const scale = { pulseDivisor: 1, rampDivisor: 1, microstepResolution: 6 };
  const rate = units.microstepsPerSecond(1000, 1);
  const acceleration = units.microstepsPerSecondSquared(1000, scale);
  expect(rate).toBeCloseTo(122070.31, 2);
  expect(rate / 64).toBeCloseTo(1907.3486, 4);
  expect(acceleration / 1e6).toBeCloseTo(119.21, 2);
  expect(acceleration / 64e6).toBeCloseTo(1.863, 3);
  // Its motor has 72 full steps a turn, and ours 200.
  const rpm = (units.speedToRpm(1000, scale) * 200) / 72;
  expect(rpm).toBeCloseTo(1589.46, 2);
  expect(rpm / 60).toBeCloseTo(26.49, 2);
});

test.each([
  [1000, 1, 1, 119209289.55],
  [1000, 3, 7, 465661.287],
  [100, 3, 7, 46566.129],
  [2047, 0, 0, 976085662.84],
  [1759, 5, 11, 12798.409],
])(
  'acceleration %i with divisors %i and %i is %f microsteps/s²',
  (acceleration, pulseDivisor, rampDivisor, expected) => {
    expect(units.microstepsPerSecondSquared(acceleration, { pulseDivisor, rampDivisor })).toBeCloseTo(expected, 2);
  },
);

test('a current in amperes never gives more than was asked', () => {
  const setting = (amperes) => units.amperesToCurrent(amperes, TMCM_1180);
  expect([0.17, 1.55, 2.92, 3.09, 3, 5.5].map(setting)).toEqual([0, 64, 128, 136, 128, 248]);
  expect(setting(5.51)).toBeGreaterThan(255);
  expect(setting(0.1)).toBeLessThan(0);
});
