import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, tmcl } from './support/cli.js';

test('init makes the folder, and the command that it suggests passes', async () => {
  const cwd = folderWith();
  const { code, stdout } = await tmcl(['init', 'new/feeder', '--template', 'pulse', '--module', '6110'], { cwd });
  expect(code).toBe(0);
  expect(readdirSync(join(cwd, 'new/feeder')).sort()).toEqual(['pulse.rig.yaml', 'pulse.test.yaml', 'pulse.tmc']);
  expect(readFileSync(join(cwd, 'new/feeder/pulse.rig.yaml'), 'utf8')).toContain('module: TMCM-6110');
  const [, file] = /tmcl test (\S+)/.exec(stdout);
  expect(await tmcl(['test', file], { cwd })).toMatchObject({ code: 0 });
});

test.each([
  [[], /move\.test\.yaml already exists\. Nothing was written/],
  [['--template', 'spin'], /--template: there is no template "spin"; the templates are move, home, pulse, shuttle/],
  [['move.test.yaml/inside'], /cannot make the folder/],
])('init %j writes nothing', async (args, message) => {
  const cwd = folderWith({ 'move.test.yaml': 'mine' });
  expect(await tmcl(['init', ...args], { cwd })).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual(['move.test.yaml']);
  expect(readFileSync(join(cwd, 'move.test.yaml'), 'utf8')).toBe('mine');
});
