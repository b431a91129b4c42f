import { expect, test } from 'vitest';
import { ASSUMPTIONS } from '../profile/assumptions.js';
import { EVIDENCE } from './evidence.js';
import { SOURCES } from './sources.js';

test('each assumption has its evidence, which says what it shows exactly when it has a source', () => {
  expect(Object.keys(EVIDENCE)).toEqual(ASSUMPTIONS.map(({ id }) => id));
  for (const [id, { sources, shows }] of Object.entries(EVIDENCE))
    expect([id, shows !== '']).toEqual([id, sources.length > 0]);
});

test('every source is cited', () => {
  const cited = new Set(Object.values(EVIDENCE).flatMap(({ sources }) => sources));
  expect([...cited].sort()).toEqual(Object.keys(SOURCES).sort());
});
