import { expect, test } from 'vitest';
import { Segment, stepsAt, timeOfStepsUs } from './segment.js';

test('a step is scheduled for the very microsecond in which the counter shows it, however the root rounds', () => {
  // With these decimals, some roots round early and others late.
  const misses = [];
  for (let startSpeed = 1; startSpeed < 300; startSpeed++) {
    const segment = { ...new Segment(), direction: 1, startSpeed, stepsPerUnit: 0.7, startFraction: 0.3 };
    for (let steps = 1; steps < 40; steps++) {
      const timeUs = timeOfStepsUs(segment, 0, steps);
      if (stepsAt(segment, timeUs) !== steps || stepsAt(segment, timeUs - 1) !== steps - 1)
        misses.push([startSpeed, steps]);
    }
  }
  expect(misses).toEqual([]);
});
