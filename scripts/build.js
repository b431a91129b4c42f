// Compiles the source and bundles the workbench into dist/. Tool output goes to stderr.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

rmSync('dist', { recursive: true, force: true });
run('node_modules/typescript/bin/tsc');
run('scripts/bundle-asm.js');
run('node_modules/vite/bin/vite.js', 'build', '--logLevel', 'warn');
run('scripts/bundle-workbench-file.js');
chmodSync('dist/cli/main.js', 0o755);
writeFileSync('dist/.built', '');
