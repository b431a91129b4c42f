import { expect, test } from 'vitest';
import { ASSUMPTIONS } from '../profile/assumptions.js';
import { PROFILES } from '../profile/modules.js';
import { assumptionsOf } from '../profile/sibling-assumptions.js';
import { EVIDENCE } from './evidence.js';
import { BASES, evidenceOf } from './sibling-evidence.js';
import { SOURCES } from './sources.js';

const evidence = PROFILES.flatMap((profile) =>
  assumptionsOf(profile).map(({ id }) => ({ where: `${profile.name} ${id}`, ...evidenceOf(profile, id) })),
);

test('each assumption has its evidence, which says what it shows exactly when it has a source', () => {
  expect(Object.keys(EVIDENCE)).toEqual(ASSUMPTIONS.map(({ id }) => id));
  for (const { where, sources, shows } of evidence) expect([where, shows !== '']).toEqual([where, sources.length > 0]);
});

test('every source is cited', () => {
  const cited = new Set([...evidence, ...Object.values(BASES)].flatMap(({ sources }) => sources));
  expect([...cited].sort()).toEqual(Object.keys(SOURCES).sort());
});

test('each module says what it rests on, and the TMCM-1140 comes last', () => {
  expect(Object.keys(BASES).sort()).toEqual(PROFILES.map(({ name }) => name).sort());
  expect(Object.keys(BASES).at(-1)).toBe('TMCM-1140');
});
