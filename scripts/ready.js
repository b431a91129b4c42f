// Installs and builds whatever is missing or stale, so that a fresh clone needs no step of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) run('npm ci --include=dev');

// The examples are part of dist/workbench.html.
const sources = [
  ...readdirSync(join(root, 'src'), { recursive: true }).map((path) => join('src', path)),
  ...readdirSync(join(root, 'examples')).flatMap((name) => (/\.(tmc|yaml)$/.test(name) ? join('examples', name) : [])),
];
const builtAt = changedAt('dist/.built');
if (sources.some((path) => changedAt(path) > builtAt)) run('node scripts/build.js');
