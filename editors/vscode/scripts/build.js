// `npm run build:vscode`: gathers the extension in editors/vscode/dist/, and packs that as tmcl-kit.vsix.
// Its tools are installed in this folder, so that nobody else has to wait for them.
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { root, run, runInShell } from '../../../scripts/run.js';
import { GRAMMAR } from './grammar.js';

process.chdir(join(root, 'editors/vscode'));

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const writeJson = (path, value) => writeFileSync(path, JSON.stringify(value, null, 2));

/** Those of the packages whose code is in the bundles. */
function licencesOf(chunks) {
  const ids = chunks.flatMap(({ moduleIds = [] }) => moduleIds);
  const folders = ids.flatMap((id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0] ?? []);
  const texts = [...new Set(folders)].map((folder) => {
    const { name, version, license } = readJson(join(folder, 'package.json'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  return [...new Set(texts)].sort().join('\n\n');
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json'))
  runInShell('npm', ['ci', '--include=dev', '--omit=optional', '--ignore-scripts']);
run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')]);

rmSync('dist', { recursive: true, force: true });
const { output } = await build({
  input: ['src/extension.ts', 'src/server.ts', 'src/test-worker.ts'],
  platform: 'node',
  external: ['vscode'],
  output: { dir: 'dist', format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'shared-[hash].cjs' },
});
const { devDependencies: _tools, ...manifest } = readJson('package.json');
writeJson('dist/package.json', { ...manifest, version: readJson(join(root, 'package.json')).version });
writeJson('dist/tmcl.tmLanguage.json', GRAMMAR);
writeFileSync('dist/third-party-licences.txt', licencesOf(output));
writeFileSync('dist/.vscodeignore', '');
for (const name of ['README.md', 'language-configuration.json']) cpSync(name, join('dist', name));
for (const name of ['LICENSE', 'schemas']) cpSync(join(root, name), join('dist', name), { recursive: true });

const flags = ['--no-dependencies', '--allow-missing-repository', '--out', '../tmcl-kit.vsix'];
run(process.execPath, ['../node_modules/@vscode/vsce/vsce', 'package', ...flags], { cwd: 'dist' });
console.log(`editors/vscode/tmcl-kit.vsix: ${Math.round(statSync('tmcl-kit.vsix').size / 1000)} kB`);
