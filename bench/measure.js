// What the rows share: taking turns, timing, and child processes.
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Bench } from 'tinybench';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const CLI = here('../dist/cli/main.js');
// Extra certificates add a constant to every start of Node, which would flatter the ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

const PROBE = ['--import', new URL('probe.js', import.meta.url).href];

/** The median of each task's results. The tasks take turns, so that a busy moment costs them all alike. */
export async function medians(rounds, tasks) {
  const results = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) results[index].push(await task());
  }
  return results.map((values) => values.sort((a, b) => a - b)[values.length >> 1]);
}

/** The median time of one call, once it is warm. */
export function callMs(work) {
  const [task] = new Bench({ time: 300, iterations: 5, warmupTime: 100, warmupIterations: 2, throws: true })
    .add('work', work)
    .runSync();
  return task.result.latency.p50;
}

/** The wall time of a whole Node process, which must succeed. */
export function processMs(args) {
  const startMs = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  if (status !== 0) throw new Error(`node ${args.join(' ')} exited with ${status}: ${stderr}`);
  return performance.now() - startMs;
}

export function peakMegabytes(args) {
  const { status, output } = spawnSync(process.execPath, [...PROBE, ...args], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} exited with ${status}: ${output[2]}`);
  return Number(output[3]) / 1024;
}

/** Runs `use` with a server that prints its loopback address as `tmcl serve --json` does, and then ends the server. */
export async function withServer(script, args, use) {
  const child = fork(script, args, { execArgv: PROBE, stdio: ['ignore', 'pipe', 'inherit', 'ipc'] });
  try {
    const [line] = await once(child.stdout, 'data');
    const port = Number(JSON.parse(line).endpoints[0].address.split(':')[1]);
    const cpuSeconds = async () => {
      child.send('cpu');
      return (await once(child, 'message'))[0];
    };
    return await use({ port, cpuSeconds });
  } finally {
    child.kill('SIGKILL');
    await once(child, 'exit');
  }
}
