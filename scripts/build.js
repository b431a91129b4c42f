// Compiles the source and bundles the workbench into dist/. Tool output goes to stderr.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(script, ...args) {
  const { status } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

rmSync('dist', { recursive: true, force: true });
run('typescript/bin/tsc');
run('vite/bin/vite.js', 'build', '--logLevel', 'warn');
chmodSync('dist/cli/main.js', 0o755);
writeFileSync('dist/.built', '');
