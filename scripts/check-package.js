// `npm run check:package [SPEC]`: installs the package in an empty folder outside the checkout, and uses it there.
// SPEC is anything that npm installs, such as a git URL. Default: a tarball of this checkout.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pack, root, runInShell } from './run.js';

const folder = mkdtempSync(join(tmpdir(), 'tmcl-package-'));
const TMCL = join(folder, 'node_modules/.bin/tmcl');
const EXAMPLES = 'node_modules/tmcl-kit/examples';

const USER_CODE = `import { assemble, Module, Twin, twinTransport } from 'tmcl-kit';
import { connect, readProgram } from 'tmcl-kit/node';

const twin = new Twin();
twin.load(assemble('STOP'));
const module: Module = new Module(twinTransport(twin));
await module.upload(readProgram('${EXAMPLES}/first-move.tmc'));
const speed: number = await (await connect('twin:')).get('maxPositioningSpeed');
// @ts-expect-error: the types know every parameter
export const wrong = () => module.get('maxSpeeed');
console.log(speed);
`;

const COMMONJS_CODE = `import { assemble } from 'tmcl-kit';
import { connect } from 'tmcl-kit/node';

console.log(assemble('STOP').instructions.length, typeof connect);
`;

const run = (command, args, options) => runInShell(command, args, { cwd: folder, ...options });

async function withServer(args, use) {
  const child = spawn(
    process.execPath,
    ['node_modules/tmcl-kit/dist/cli/main.js', ...args, '--serial', '0', '--json'],
    {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const exit = once(child, 'exit');
  try {
    const [line] = await Promise.race([once(child.stdout, 'data'), exit]);
    await use(JSON.parse(line));
  } finally {
    child.kill();
    await exit;
  }
}

function checkedTarball() {
  const tarball = pack(folder);
  run(join(root, 'node_modules/.bin/publint'), ['--strict', tarball]);
  return tarball;
}

function checkTypes() {
  writeFileSync(join(folder, 'user.ts'), USER_CODE);
  run(join(root, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2023', 'user.ts']);
  assert.equal(run(process.execPath, ['user.js']).stdout, '1000\n');
  // With CommonJS, TypeScript 5 finds types the old way, which knows nothing of "exports".
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', 'typescript@5']);
  writeFileSync(join(folder, 'old.cts'), COMMONJS_CODE);
  run(join(folder, 'node_modules/.bin/tsc'), ['--strict', '--module', 'commonjs', '--target', 'es2022', 'old.cts']);
  assert.equal(run(process.execPath, ['old.cjs']).stdout, '1 function\n');
}

async function checkCommands() {
  assert.equal(JSON.parse(run(TMCL, ['run', `${EXAMPLES}/first-move.tmc`, '--json']).stdout).signals.state, 'stopped');
  run(TMCL, ['test', EXAMPLES]);
  await withServer(['serve'], ({ endpoints }) => {
    const { stdout } = run(TMCL, ['send', 'GAP 4, 0', '--port', `tcp://${endpoints[0].address}`, '--json']);
    assert.deepEqual(JSON.parse(stdout), [{ status: 100, value: 1000 }]);
  });
  await withServer(['ide', EXAMPLES, '--no-open', '--http', '0'], async ({ url }) => {
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())[1];
    assert.equal((await fetch(new URL(script, url))).status, 200);
  });
}

async function checkWithoutNativePackages() {
  for (const name of ['serialport', '@serialport', 'koffi'])
    rmSync(join(folder, 'node_modules', name), { recursive: true });
  await checkCommands();
  if (process.platform !== 'win32')
    assert.match(run(TMCL, ['serve', '--serial', './tty'], { status: 2 }).stderr, /npm install koffi/);
  assert.match(run(TMCL, ['info', '--port', './tty'], { status: 1 }).stderr, /npm install serialport/);
}

try {
  const spec = process.argv[2] ?? checkedTarball();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', spec]);
  checkTypes();
  await checkCommands();
  await checkWithoutNativePackages();
  console.log('The installed package works, with and without its native packages.');
} finally {
  rmSync(folder, { recursive: true });
}
