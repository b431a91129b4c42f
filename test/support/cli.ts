// Runs the built command as a user would.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/main.js');

/** Starts `tmcl`, which is killed when the test ends. `done` resolves once it has exited. */
export function startTmcl(args, { cwd = ROOT, env = {} } = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const done = new Promise((resolve) => child.on('close', (code, signal) => resolve({ code, signal, ...output })));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}

/** Runs `tmcl` to its end, and gives `{ code, stdout, stderr }`. */
export function tmcl(args, { input = '', ...options } = {}) {
  const { child, done } = startTmcl(args, options);
  child.stdin.on('error', () => {}).end(input);
  return done;
}

/** Starts `tmcl serve` or `tmcl ide` with `--json`, and adds the fields of its first line once it listens. */
export async function startServer(args, options) {
  const server = startTmcl([...args, '--json'], options);
  const line = await new Promise((resolve, reject) => {
    server.child.stdout.on('data', () => server.output.stdout.includes('\n') && resolve(server.output.stdout));
    server.done.then(({ code, stderr }) => reject(new Error(`tmcl ${args[0]} exited with ${code}: ${stderr}`)));
  });
  const announced = JSON.parse(line);
  const addressOf = (name) => announced.endpoints.find((endpoint) => endpoint.interface === name).address;
  return { ...server, ...announced, addressOf };
}

/** A folder with these files in it, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tmcl-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
