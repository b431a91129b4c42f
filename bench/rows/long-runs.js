// `tmcl run` as a whole process: a day against a second, and the memory of longer and traced runs.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI, here, medians, peakMegabytes, processMs } from '../measure.js';

const run = (...args) => [
  CLI,
  'run',
  here('programs/moves.tmc'),
  '--rig',
  here('programs/moves.rig.yaml'),
  '--for',
  ...args,
];

export async function measure() {
  const folder = mkdtempSync(join(tmpdir(), 'tmcl-bench-'));
  try {
    const [secondMs, dayMs] = await medians(7, [() => processMs(run('1s')), () => processMs(run('24h'))]);
    const runs = [run('24h'), run('240h'), run('24h', '--trace', join(folder, 'day.csv'))];
    const [day, tenDays, traced] = await medians(
      3,
      runs.map((args) => () => peakMegabytes(args)),
    );
    return [
      { work: 'run --for 24h / --for 1s', measured: dayMs, baseline: secondMs, unit: 'ms', atMost: 4 },
      { work: 'Peak memory, 240 h / 24 h', measured: tenDays, baseline: day, unit: 'MB', atMost: 1.25 },
      { work: 'Peak memory, 24 h traced / 24 h', measured: traced, baseline: day, unit: 'MB', atMost: 1.25 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
