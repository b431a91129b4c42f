import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeLink, encodeLink } from './link-format.js';
import { relativePath } from './paths.js';
import { withRenamed, withRigComment } from './references.js';

const linkOf = (json) => `https://example.org/#files=${deflateRawSync(json).toString('base64url')}`;

test('a link gives back its files, also one that an earlier release has made', () => {
  const files = { 'Größe.tmc': '// ü\nSTOP\n', 'lib/a.rig.yaml': 'lead: 5mm\n' };
  expect(decodeLink(encodeLink(files))).toEqual(files);
  expect(decodeLink(readFileSync('test/fixtures/link-1/link.txt', 'utf8'))).toEqual(files);
});

test.each([
  '{"../a.tmc":""}',
  '{"a/../../b.tmc":""}',
  '{"/etc/a.tmc":""}',
  '{"C:\\\\a.tmc":""}',
  '{".git/a.tmc":""}',
  '{"a.exe":""}',
  '{"a.tmc":1}',
  '{}',
  'null',
  `{"a.tmc":"${' '.repeat(5_000_000)}"}`,
])('link %# is refused', (json) => {
  expect(() => decodeLink(linkOf(json))).toThrow(/damaged/);
});

test('one file names another from its own folder', () => {
  expect([
    relativePath('a/b.tmc', 'a/c.inc'),
    relativePath('a/b/c.tmc', 'a/d/e.inc'),
    relativePath('a.tmc', 'a/b.inc'),
  ]).toEqual(['c.inc', '../d/e.inc', 'a/b.inc']);
});

test('a rename changes the lines that name the file, and no others', () => {
  const program = '#include "Lib\\a.inc"\n#include lib/aa.inc\n// see lib/a.inc\n';
  expect(withRenamed('x/p.tmc', program, 'x/lib/a.inc', 'b.inc')).toBe(
    '#include "../b.inc"\n#include lib/aa.inc\n// see lib/a.inc\n',
  );
  expect(withRenamed('t.test.yaml', 'program: a b.tmc # mine\n', 'a b.tmc', '$1.tmc')).toBe('program: $1.tmc # mine\n');
});

test('the rig comment is added, changed where it stands, or taken away', () => {
  expect(withRigComment('a/p.tmc', 'STOP\n', 's.rig.yaml')).toBe('// tmcl: rig ../s.rig.yaml\nSTOP\n');
  const text = '// head\n// tmcl: rig old.rig.yaml\nSTOP\n';
  expect(withRigComment('p.tmc', text, 'new.rig.yaml')).toBe('// head\n// tmcl: rig new.rig.yaml\nSTOP\n');
  expect(withRigComment('p.tmc', text, undefined)).toBe('// head\nSTOP\n');
});
