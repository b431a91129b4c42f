// Git for Windows turns line ends into CRLF unless the repository says otherwise.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run } from './support/cli.js';
import { needs } from './support/needs.js';

test('a checkout with autocrlf keeps the line ends of sources and of fixtures', async (context) => {
  needs(context, 'git', spawnSync('git', ['--version']).status === 0);
  const files = { 'src/a.ts': 'one\ntwo\n', 'test/fixtures/a.tmc': 'one\r\ntwo\n' };
  const cwd = folderWith({ ...files, '.gitattributes': readFileSync(join(ROOT, '.gitattributes')) });
  for (const args of [['init'], ['add', '.'], ['checkout-index', '--all', '--prefix=copy/']]) {
    expect((await run('git', ['-c', 'core.autocrlf=true', ...args], { cwd })).code).toBe(0);
  }
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, 'copy', name), 'utf8')).toBe(text);
});
