// Each layering rule is seen to fail, so that a change of Biome or of its settings cannot switch one off unnoticed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run } from './support/cli.js';

const importing = (from) => `export { thing } from '${from}';`;
const using = (expression) => `export const thing = ${expression};`;

const FORBIDDEN = {
  'src/protocol/up.ts': importing('../profile/units.js'),
  'src/language/sideways.ts': importing('../twin/twin.js'),
  'src/host/line/sideways.ts': importing('../../language/assemble.js'),
  'src/twin/sideways.ts': importing('../host/module.js'),
  'src/scenario/up.ts': importing('../node/files.js'),
  'src/node/up.ts': importing('../cli/exit.js'),
  'src/scenario/builtin.ts': importing('node:fs'),
  'src/host/buffer.ts': using('Buffer.alloc(1)'),
  'src/twin/dependency.ts': importing('yaml'),
  'src/twin/date.ts': using('Date.now()'),
  'src/twin/timer.ts': using('setTimeout(() => 1, 1)'),
  'src/twin/random.ts': using('Math.random()'),
};

const ALLOWED = {
  'src/twin/chips/down.ts': importing('../../profile/units.js'),
  'src/scenario/dependency.ts': importing('yaml'),
  'src/node/builtin.ts': importing('node:fs'),
};

test('Biome refuses each breach of the layers, and nothing else', async () => {
  const settings = Object.fromEntries(
    ['biome.json', '.gitignore', 'scripts/no-random.grit'].map((name) => [name, readFileSync(join(ROOT, name))]),
  );
  const cwd = folderWith({ ...FORBIDDEN, ...ALLOWED, ...settings });
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const { stdout } = await run(
    process.execPath,
    [biome, 'lint', '--reporter=github', '--max-diagnostics=none', 'src'],
    { cwd },
  );
  const refused = new Set([...stdout.matchAll(/^::error .*?file=(?:[^,]*\/)??(src\/[^,]+)/gm)].map(([, file]) => file));
  expect([...refused].sort()).toEqual(Object.keys(FORBIDDEN).sort());
});
