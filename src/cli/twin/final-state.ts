// Where a run ended, in internal units and in physical ones.
import { formatFigure, microstepsPerTurn, speedToRpm } from '../../profile/units.js';
import { formatSignal } from '../../rig/signal-names.js';
import type { Signal } from '../../twin/api.js';
import type { Twin } from '../../twin/twin.js';
import { formatTable } from '../output.js';

const LABEL_WIDTH = 'stallGuard'.length;
const VARIABLES_A_LINE = 5;

export function formatFinalState(twin: Twin): string {
  const signals = twin.signals();
  const { leadMm } = twin.rig;
  const { scale } = twin;
  const physical = (turns: number): string =>
    `${formatSignal('shaft', turns)} rev${leadMm === undefined ? '' : `, ${Number((turns * leadMm).toFixed(3))} mm`}`;
  const steps = (name: 'position' | 'target' | 'encoder'): string[] => [
    name,
    `${signals[name]}`,
    physical(signals[name] / microstepsPerTurn(scale.microstepResolution)),
  ];
  const list = (...names: Signal[]): string => names.map((name) => `${name} ${twin.read(name)}`).join(', ');
  const { lostSteps } = twin.inspect();
  const speed = `${formatFigure(speedToRpm(signals.speed, scale))} rpm`;
  const motor = formatTable(
    [
      steps('position'),
      ...(signals.target === signals.position ? [] : [steps('target')]),
      ['speed', `${signals.speed}`, speed],
      steps('encoder'),
      ['shaft', '', physical(signals.shaft) + (lostSteps === 0 ? '' : `, with ${Math.abs(lostSteps)} microsteps lost`)],
      ['current', `level ${twin.read('axis.actualCurrent')}`, `${signals.current.toFixed(2)} A`],
      ...(signals.speed === 0 ? [] : [['stallGuard', `${signals.stallGuard}`]]),
    ].map(([name = '', ...rest]) => [name.padEnd(LABEL_WIDTH), ...rest]),
  );

  const variables = Object.entries(signals).flatMap(([key, value]) => (key.startsWith('var') ? `${key} ${value}` : []));
  const lines = Array.from({ length: Math.ceil(variables.length / VARIABLES_A_LINE) }, (_, line) =>
    variables.slice(line * VARIABLES_A_LINE, (line + 1) * VARIABLES_A_LINE),
  );
  const rest = formatTable([
    ['I/O'.padEnd(LABEL_WIDTH), list('in0', 'in1', 'out0', 'out1', 'leftSwitch', 'rightSwitch')],
    ['registers', list('pc', 'accumulator', 'x')],
    ...lines.map((line, index) => [index === 0 ? 'variables' : '', line.join(', ')]),
  ]);
  return `${motor}\n${rest}`;
}
