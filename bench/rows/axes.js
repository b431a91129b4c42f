// What further axes cost: six that move against one, and one beside five that stand against a module with one.
import { assemble, Twin } from '../../dist/index.js';
import { callMs, medians } from '../measure.js';

const SPAN_US = 600e6;

/** Each axis has its own speed and distance, so that no two of their events fall together. */
function shuttle(axes) {
  const each = (line) => Array.from({ length: axes }, (_, axis) => line(axis)).join('\n');
  const arrive = each((axis) => `WAIT POS, ${axis}, 0`);
  return assemble(
    `${each((axis) => `SAP 140, ${axis}, 6\nSAP 4, ${axis}, ${1000 + 37 * axis}`)}
    Loop: ${each((axis) => `MVP ABS, ${axis}, ${90_000 - 1000 * axis}`)}\n${arrive}
    ${each((axis) => `MVP ABS, ${axis}, 0`)}\n${arrive}
    JA Loop`,
    { module: 'TMCM-6110' },
  );
}

function spanMs(module, axes) {
  const twin = new Twin({ module });
  twin.load(shuttle(axes));
  twin.start();
  return () => callMs(() => twin.advance(SPAN_US));
}

export async function measure() {
  const [alone, one, six] = await medians(7, [spanMs('TMCM-1180', 1), spanMs('TMCM-6110', 1), spanMs('TMCM-6110', 6)]);
  return [
    { work: 'Six moving axes / one', measured: six, baseline: one, unit: 'ms', atMost: 7 },
    { work: 'One of six axes / a TMCM-1180', measured: one, baseline: alone, unit: 'ms', atMost: 1.25 },
  ];
}
