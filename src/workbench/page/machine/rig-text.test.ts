import { expect, test } from 'vitest';
import { parseRig } from '../../../rig/rig-file.js';
import { rigDocument, valueAt, withValue } from './rig-text.js';

test('a change keeps the comments and the other keys', () => {
  const text = '# mine\nlead: 5mm # screw\nswitches: { left: 0mm, hysteresis: 1mm }\n';
  expect(withValue(text, ['lead'], '4mm')).toBe(text.replace('5mm', '4mm'));
  expect(withValue(text, ['switches', 'left'], undefined)).toBe(text.replace('left: 0mm, ', ''));
});

test.each(['', '# nothing yet\n', 'axes:\n', 'axes:\n  1:\n    switches:\n'])(
  'sections come and go with their keys in %j',
  (text) => {
    const path = ['axes', 1, 'switches', 'home'];
    const changed = withValue(text, path, ['1rev', '2rev']);
    expect(parseRig(changed, 'rig', '3110').axes).toEqual({ 1: { switches: { homeTurns: [1, 2] } } });
    expect(valueAt(rigDocument(changed), path)).toBe('1rev, 2rev');
    expect(parseRig(withValue(changed, path, undefined))).toEqual({});
  },
);

test('text that is no mapping is left alone', () => {
  for (const text of ['lead: [5mm', '- a\n']) expect(withValue(text, ['lead'], '1mm')).toBe(text);
});
