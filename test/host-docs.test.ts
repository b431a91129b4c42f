// The examples of docs/host.md and docs/commands.md, compiled and run as a user's own code would be.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { CLI, folderWith, ROOT } from './support/cli.js';

const run = promisify(execFile);

function blocksOf(page, language) {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
}

it("the library's examples compile against the package's types, and print what they say", async () => {
  const examples = blocksOf('host.md', 'ts');
  expect(examples.length).toBeGreaterThanOrEqual(4);
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: ['node'] };
  const folder = folderWith({
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['*.mts'] }),
    ...Object.fromEntries(examples.map((code, index) => [`example-${index}.mts`, code])),
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/tmcl-kit'));
  symlinkSync(join(ROOT, 'node_modules/@types'), join(folder, 'node_modules/@types'));
  const compiled = await run(join(ROOT, 'node_modules/.bin/tsc'), ['-p', folder]).catch((error) => error);
  expect([compiled.stdout, compiled.code]).toEqual(['', undefined]);

  for (const [index, code] of examples.entries()) {
    const { stdout } = await run(process.execPath, [join(folder, `example-${index}.mjs`)], { cwd: ROOT });
    expect(stdout.trimEnd().split('\n')).toEqual([...code.matchAll(/\/\/ prints (.*)/g)].map(([, text]) => text));
  }
});

it("the commands' examples succeed", async () => {
  const lines = blocksOf('commands.md', 'sh').flatMap((block) => block.trimEnd().split('\n'));
  expect(lines.length).toBeGreaterThan(10);
  for (const line of lines) {
    const script = `tmcl() { "$NODE" "$CLI" "$@"; }; ${line}`;
    const { stdout } = await run('sh', ['-c', script], {
      cwd: ROOT,
      env: { ...process.env, NODE: process.execPath, CLI },
    });
    expect(stdout, line).not.toBe('');
  }
});
