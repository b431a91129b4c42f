import { expect, it } from 'vitest';
import { TMCM_1180 } from '../../profile/tmcm-1180.js';
import { completeLine } from './console-completion.js';

it.each([
  ['mv', 'MVP'],
  ['MVP r', 'REL'],
  ['SAP maxCu', '6'],
  ['GAP actualposition', '1'],
  ['GGP tick', '132, 0'],
])('completes %j with %j', (line, replacement) => {
  expect(completeLine(TMCM_1180, line).replacement).toBe(replacement);
});

it('offers the choices where there are several', () => {
  expect(completeLine(TMCM_1180, 'RO')).toEqual({ word: 'RO', candidates: ['ROR', 'ROL'], replacement: undefined });
  expect(completeLine(TMCM_1180, 'h').candidates).toEqual(['help', 'halt']);
});
