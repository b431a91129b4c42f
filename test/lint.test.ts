import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, tmcl } from './support/cli.js';

const FILES = {
  'note.tmc': 'MVP REL, 0, 9000000',
  'warning.tmc': '#include fast.inc\nMST 0',
  'other.tmc': '#include fast.inc\nMST 0',
  'fast.inc': 'Feed = 2500\n  ROR 0, Feed',
  'error.tmc': 'GGO 1, 0',
};

test('a warning exits 1, and is shown once for all the programs that include it', async () => {
  const { code, stdout, stderr } = await tmcl(['lint', 'warning.tmc', 'other.tmc'], { cwd: folderWith(FILES) });
  expect([code, stderr]).toEqual([1, '2 files: 1 warning\n']);
  expect(stdout.split('\n')).toEqual([
    'fast.inc:2:10: warning: ROR speed 2500 is above 2047; the module wraps it to -1596 and turns left [value-cut]',
    '    2 |   ROR 0, Feed',
    '      |          ^^^^',
    expect.stringMatching(/^ {3}help: .*lower the pulse divisor \(SAP 154\)/),
    '',
  ]);
});

test.each([
  [['note.tmc'], 0, ['note long-move']],
  [['error.tmc', 'note.tmc'], 1, ['error unknown-mnemonic', 'note long-move']],
  [['warning.tmc', '--module', 'none'], 0, []],
  [['absent.tmc', 'note.tmc'], 2, ['note long-move']],
])('lint %j exits %d', async (args, exit, findings) => {
  const { code, stdout } = await tmcl(['lint', '--json', ...args], { cwd: folderWith(FILES) });
  const { ok, diagnostics } = JSON.parse(stdout);
  expect([code, ok]).toEqual([exit, exit === 0]);
  expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual(findings);
});

test('no example draws a finding', async () => {
  const programs = readdirSync(join(ROOT, 'examples'), { recursive: true }).filter((name) => name.endsWith('.tmc'));
  const { code, stdout } = await tmcl(['lint', ...programs], { cwd: join(ROOT, 'examples') });
  expect([code, stdout]).toEqual([0, '']);
});
