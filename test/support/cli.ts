// Runs the built command, and other programs, as a user would.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/main.js');

/**
 * Starts a program, which is killed when the test ends; with `detached`, so are its children. `done` resolves once it
 * has exited. A test that fails while it still runs shows what it had printed.
 */
export function startProgram(file, args, { cwd = ROOT, env = {}, detached = false } = {}) {
  const child = spawn(file, args, { cwd, detached, env: { ...process.env, NO_COLOR: '1', ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  let running = true;
  const done = new Promise((resolve) =>
    child.on('close', (code, signal) => {
      running = false;
      resolve({ code, signal, ...output });
    }),
  );
  onTestFinished(async ({ task }) => {
    if (!running) return;
    if (task.result?.state === 'fail') console.error(`still running: ${child.spawnargs.join(' ')}`, output);
    if (detached) process.kill(-child.pid, 'SIGKILL');
    else child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}

/** Runs a program to its end, and gives `{ code, stdout, stderr }`. Its stdin stays open, so waiting for input fails. */
export const run = (file, args, options) => startProgram(file, args, options).done;

export const startTmcl = (args, options) => startProgram(process.execPath, [CLI, ...args], options);

/** Runs `tmcl` to its end, with `input` as all of its stdin. */
export function tmcl(args, { input = '', ...options } = {}) {
  const { child, done } = startTmcl(args, options);
  child.stdin.on('error', () => {}).end(input);
  return done;
}

/** Runs a line of shell, in which `tmcl` is the built command. */
export const shell = (line) =>
  run('sh', ['-c', `tmcl() { "$NODE" "$CLI" "$@"; }; ${line}`], {
    detached: true,
    env: { NODE: process.execPath, CLI },
  });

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
