import { expect, test } from 'vitest';
import { assemble } from '../language/assemble.js';
import { Twin } from '../twin/twin.js';
import { parseCondition } from './condition.js';

const program = assemble('Count = 7\nLimit = 40\nSAP 140, 0, 4\nSGP Count, 2, 41\nMVP ABS, 0, 6400\nWAIT POS, 0, 0');
const twin = new Twin({ rig: { leadMm: 5 } });
twin.load(program);
twin.start();
twin.advance(5e6);
const holds = (text, rig = twin.rig) => parseCondition(text, { profile: twin.profile, program, rig })(twin);

// At 16 microsteps, 6400 are two turns, or 10 mm.
test.each([
  ['count == 41', true],
  ['var7 <= Limit', false],
  ['var.Count>Limit && in0 = low', true],
  ['position == 10mm and shaft > 1.9rev', true],
  ['position >= 10.1mm', false],
  ['axis.140 <> 4', false],
])('%s is %s', (text, wanted) => {
  expect(holds(text)).toBe(wanted);
});

test.each([
  ['Count', /not a comparison/],
  ['Count > many', /neither a number nor a constant/],
  ['speed > 5mm', /neither a number/],
  ['position > 5mm', /needs a lead/],
  ['axis1.position > 0', /axis/],
])('%s is refused', (text, cause) => {
  expect(() => holds(text, {})).toThrow(cause);
});
