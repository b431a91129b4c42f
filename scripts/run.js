// Running other programs from the package checks, on any system.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Fails unless the program exits with `status`. */
export function run(command, args, { status = 0, ...options } = {}) {
  const result = spawnSync(command, args, { encoding: 'utf8', timeout: 600_000, ...options });
  assert.equal(result.status, status, `${command} ${args.join(' ')}\n${result.error ?? result.stdout + result.stderr}`);
  return result;
}

/** For npm and the commands that it installs. On Windows they are .cmd files, which only a shell can start. */
export function runInShell(command, args, options) {
  if (process.platform !== 'win32') return run(command, args, options);
  const quote = (word) => (/^[\w@.:/\\=-]+$/.test(word) ? word : `"${word}"`);
  return run([command, ...args].map(quote).join(' '), [], { ...options, shell: true });
}

/** Packs this checkout into `folder`, and gives the path of the tarball. */
export function pack(folder) {
  return join(
    folder,
    runInShell('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: root }).stdout.trim(),
  );
}
