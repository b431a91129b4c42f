// `npm run bench [WORD]...`: each row beside its baseline, in one run. Words choose groups of rows.
import { cpus } from 'node:os';
import { formatTable } from '../dist/cli/output.js';

const GROUPS = [
  'programs',
  'waiting',
  'instruments',
  'long-runs',
  'axes',
  'round-trips',
  'serving',
  'language',
  'editor',
  'search',
];

const words = process.argv.slice(2);
const unknown = words.find((word) => !GROUPS.includes(word));
if (unknown) {
  console.error(`error: there is no group "${unknown}"; the groups are ${GROUPS.join(', ')}`);
  process.exit(2);
}

const table = [['Work', 'Measured', 'Baseline', 'Ratio', 'Must be', '']];
for (const group of words.length > 0 ? words : GROUPS) {
  console.error(`measuring ${group}`);
  const { measure } = await import(`./rows/${group}.js`);
  for (const { work, measured, baseline, unit, atLeast = 0, atMost = Infinity } of await measure()) {
    const ratio = measured / baseline;
    const met = ratio >= atLeast && ratio <= atMost;
    const figure = (value) => `${Number(value.toPrecision(3))} ${unit}`;
    const bound = atLeast > 0 ? `>= ${atLeast}` : `<= ${atMost}`;
    table.push([work, figure(measured), figure(baseline), ratio.toPrecision(3), bound, met ? 'ok' : 'MISSED']);
    if (!met) process.exitCode = 1;
  }
}
console.log(`${formatTable(table)}\n\nNode ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
