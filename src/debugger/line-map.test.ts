import { expect, test } from 'vitest';
import { mapLines } from './line-map.js';

const lines = (letters) => [...letters].join('\n');

test.each([
  ['no edit', 'abc', 'abc', [1, 2, 3]],
  ['a line put in', 'abc', 'axbc', [1, 3, 4]],
  ['a line taken out', 'abc', 'ac', [1, undefined, 2]],
  ['a line changed', 'abc', 'axc', [1, 2, 3]],
  ['edits at both ends', 'abbc', 'xabbcy', [2, 3, 4, 5]],
  ['a copy put in among other edits', 'abc', 'xabbcy', [2, undefined, 5]],
])('%s', (_, from, to, expected) => {
  const find = mapLines(lines(from), lines(to));
  expect(expected.map((_, index) => find(index + 1))).toEqual(expected);
});
