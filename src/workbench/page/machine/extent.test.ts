import { expect, test } from 'vitest';
import { extentOf, roundTicks, widen } from './extent.js';

test('the drawing spans the rig, with room on an open side', () => {
  expect(extentOf({ switches: { leftTurns: 0, rightTurns: 20 }, hardStops: { leftTurns: -1 } })).toEqual([-1, 20]);
  expect(extentOf({ startTurns: 3, switches: { leftTurns: 0 } })).toEqual([0, 8]);
  expect(extentOf({})).toEqual([-5, 5]);
});

test('it doubles towards a shaft that has left it', () => {
  expect(widen([0, 10], 10.1)).toEqual([0, 10]);
  expect(widen([0, 10], 35)).toEqual([0, 40]);
  expect(widen([0, 10], -2)).toEqual([-10, 10]);
});

test('ticks are round', () => {
  expect(roundTicks(-5, 110, 6)).toEqual([0, 20, 40, 60, 80, 100]);
  expect(roundTicks(0.05, 0.35, 4)).toEqual([0.1, 0.2, 0.3]);
});
