// Installs code-server, which is VS Code in a browser, for `npm run test:vscode`. It takes 300 MB and a few minutes, once.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runInShell } from '../../../scripts/run.js';

/** VS Code 1.100. Later ones need Node 22. */
const VERSION = '4.100.3';
const FOLDER = join(root, 'editors/vscode/.code-server');
const PACKAGE = join(FOLDER, 'node_modules/code-server');

export const CODE_SERVER = join(PACKAGE, 'out/node/entry.js');

export function installCodeServer() {
  const mark = join(FOLDER, `installed-${VERSION}`);
  if (existsSync(mark)) return;
  console.error(`installing code-server ${VERSION}, which takes a few minutes`);
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  writeFileSync(join(FOLDER, 'package.json'), '{ "private": true }');
  // Its install scripts download binaries. Of its native modules only argon2 is needed, and that is compiled here.
  const install = (cwd, ...args) => runInShell('npm', ['install', '--ignore-scripts', '--omit=dev', ...args], { cwd });
  install(FOLDER, `code-server@${VERSION}`);
  install(join(PACKAGE, 'lib/vscode'));
  install(join(PACKAGE, 'lib/vscode/extensions'));
  symlinkSync('node_modules', join(PACKAGE, 'lib/vscode/node_modules.asar'));
  runInShell('npm', ['rebuild', 'argon2'], {
    cwd: FOLDER,
    env: { ...process.env, npm_config_build_from_source: 'true' },
  });
  writeFileSync(mark, '');
}
