// The share of one core that `tmcl serve` uses in real time.
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, withServer } from '../measure.js';
import { programFile } from '../programs.js';

const WARM_UP_MS = 2000;
const WINDOW_MS = 5000;

function percentOfCore(...args) {
  return withServer(CLI, ['serve', ...args, '--serial', '0', '--json'], async ({ cpuSeconds }) => {
    await sleep(WARM_UP_MS);
    const [before, startMs] = [await cpuSeconds(), performance.now()];
    await sleep(WINDOW_MS);
    return (1e5 * ((await cpuSeconds()) - before)) / (performance.now() - startMs);
  });
}

export async function measure() {
  const core = { baseline: 100, unit: '% CPU' };
  return [
    {
      work: '255 polling modules / one core',
      measured: await percentOfCore(programFile('polling'), '--modules', '255'),
      ...core,
      atMost: 0.5,
    },
    {
      work: '255 modules that wait for a button, at --speed 1000 / one core',
      measured: await percentOfCore(programFile('button'), '--modules', '255', '--speed', '1000'),
      ...core,
      atMost: 0.01,
    },
    { work: 'One idle module / one core', measured: await percentOfCore(), ...core, atMost: 0.01 },
  ];
}
