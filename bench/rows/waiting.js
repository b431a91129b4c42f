// A program that waits in a polling loop: `tmcl run` as a whole process, for a year against a second.
import { CLI, medians, processMs } from '../measure.js';
import { programFile } from '../programs.js';

export async function measure() {
  const rows = [];
  for (const name of ['button', 'jog']) {
    const run = (duration) => () => processMs([CLI, 'run', programFile(name), '--for', duration]);
    const [baseline, measured] = await medians(7, [run('1s'), run('8760h')]);
    rows.push({ work: `A year / a second, ${name}.tmc`, measured, baseline, unit: 'ms', atMost: 1.5 });
  }
  return rows;
}
