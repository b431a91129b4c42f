// The layers of docs/architecture.md. Each rule is seen to fail, so that none can be switched off unnoticed.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run } from './support/cli.js';

/** A folder imports only from the rows above it. */
const LAYERS = [
  ['text'],
  ['protocol'],
  ['profile'],
  ['language', 'twin', 'host'],
  ['simulation', 'rig', 'settings', 'reference'],
  ['recording', 'compare', 'update', 'setup', 'help'],
  ['testing', 'debugger'],
  ['workbench/core', 'index.ts'],
  ['node', 'workbench/worker'],
  ['lsp', 'dap'],
  ['cli'],
];
const PAGE = 'workbench/page';

const folderOf = (path) => /^(workbench\/)?[^/]+/.exec(path)[0];
const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

function mayImport(file, target, names) {
  const [from, to] = [folderOf(file), folderOf(target)];
  if (file.startsWith('twin/axis/') && /^twin\/(firmware\/|lines\/|twin\.)/.test(target)) return false;
  if (from === to || (from === PAGE && target.startsWith('../schemas/'))) return true;
  // A module's facts come from the profile that is handed in.
  if (target.startsWith('profile/tmcm-') || /\b(AXIS|GLOBAL)_PARAMETERS\b/.test(names)) return false;
  return rowOf(to) >= 0 && rowOf(to) < rowOf(from === PAGE ? 'node' : from);
}

function breaches(files) {
  return Object.entries(files).flatMap(([file, text]) =>
    [...text.matchAll(/(?:(?:import|export)\b([^;']*)from |import\(?\s*)'(\.[^']*)'/g)]
      .map(([, names = '', path]) => [posix.join(posix.dirname(file), path), names])
      .filter(([target, names]) => !mayImport(file, target, names))
      .map(([target]) => `${file} imports ${target}`),
  );
}

const importing = (from, names = '{ thing }') => `export ${names} from '${from}';`;
const using = (expression) => `export const thing = ${expression};`;

test('every import points down the layers', () => {
  const paths = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) => /(?<!\.test)\.tsx?$/.test(path));
  const read = (path) => [path.replaceAll('\\', '/'), readFileSync(join(ROOT, 'src', path), 'utf8')];
  expect(paths).toContain('index.ts');
  expect(breaches(Object.fromEntries(paths.map(read)))).toEqual([]);
});

test.each([
  ['protocol/up.ts', importing('../profile/units.js')],
  ['language/sideways.ts', importing('../twin/twin.js')],
  ['host/line/sideways.ts', importing('../../language/assemble.js', 'type {\n  Assembly,\n}')],
  ['twin/axis/out.ts', importing('../firmware/eeprom.js')],
  ['twin/one-module.ts', importing('../profile/tmcm-1180.js')],
  ['language/shared-rows.ts', importing('../profile/axis-parameters.js', '{ AXIS_PARAMETERS }')],
  ['debugger/up.ts', importing('../workbench/core/target.js')],
  ['workbench/core/later.ts', using("import('../../node/files.js')")],
  ['workbench/page/up.ts', importing('../../node/files.js')],
  ['cli/page.ts', importing('../workbench/page/main.js')],
  ['unlisted/folder.ts', importing('../text/time.js')],
])('%s is a breach', (file, text) => {
  expect(breaches({ [file]: text })).toHaveLength(1);
});

const FORBIDDEN = {
  'src/debugger/builtin.ts': importing('node:fs'),
  'src/workbench/core/builtin.ts': importing('node:path'),
  'src/workbench/core/immediate.ts': using('setImmediate(() => 1)'),
  'src/host/buffer.ts': using('Buffer.alloc(1)'),
  'src/twin/builtin.ts': importing('node:fs'),
  'src/twin/dependency.ts': importing('yaml'),
  'src/twin/date.ts': using('Date.now()'),
  'src/twin/timer.ts': using('setTimeout(() => 1, 1)'),
  'src/twin/random.ts': using('Math.random()'),
  'src/node/circle-a.ts': "import type { B } from './circle-b.js';\nexport type A = B[];",
  'src/node/circle-b.ts': "import type { A } from './circle-a.js';\nexport type B = { a: A };",
};

const ALLOWED = {
  'src/twin/axis/down.ts': importing('../../profile/units.js'),
  'src/rig/dependency.ts': importing('yaml'),
  'src/node/builtin.ts': importing('node:fs'),
};

test('Biome refuses Node in the portable layers, a clock in the twin, and a circle of types', async () => {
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
