// Where a run ended, in internal units and in physical ones.
import { formatFigure, microstepsPerTurn, type Scale, speedToRpm } from '../../profile/units.js';
import { formatSignal } from '../../rig/signal-names.js';
import type { AxisSignal, Signal } from '../../twin/api.js';
import type { AxisInspection } from '../../twin/inspection.js';
import { axisRigOf } from '../../twin/rig.js';
import { hasSignal, parameterSignal, signalOn, switchesOf } from '../../twin/signal-names.js';
import type { Twin } from '../../twin/twin.js';
import { formatTable } from '../output.js';

const LABEL_WIDTH = 'stallGuard'.length;
const VARIABLES_A_LINE = 5;

const table = (rows: readonly string[][]): string =>
  formatTable(rows.map(([name = '', ...rest]) => [name.padEnd(LABEL_WIDTH), ...rest]));

function formatSwitches(twin: Twin, axis: number): string {
  const names = switchesOf(twin.profile.axis(axis));
  return names.map((name) => `${name} ${twin.read(signalOn(axis, name))}`).join(', ');
}

function rowsOfAxis(twin: Twin, axis: number): string[][] {
  const has = (name: AxisSignal): boolean => hasSignal(twin.profile.axis(axis), name);
  const read = (name: AxisSignal): number => twin.read(signalOn(axis, name));
  const { leadMm } = axisRigOf(twin.rig, axis);
  const scale = twin.scales[axis] as Scale;
  const { lostSteps } = twin.inspect().axes[axis] as AxisInspection;
  const physical = (turns: number): string =>
    `${formatSignal('shaft', turns)} rev${leadMm === undefined ? '' : `, ${Number((turns * leadMm).toFixed(3))} mm`}`;
  const steps = (name: 'position' | 'target' | 'encoder'): string[] => [
    name,
    `${read(name)}`,
    physical(read(name) / microstepsPerTurn(scale.microstepResolution)),
  ];
  const hasLevel = twin.profile.axis(axis).has('actualCurrent');
  const level = hasLevel ? `level ${twin.read(parameterSignal(axis, 'actualCurrent'))}` : '';
  const hasEncoder = twin.profile.builtInEncoder || axisRigOf(twin.rig, axis).encoder;
  return [
    steps('position'),
    ...(read('target') === read('position') ? [] : [steps('target')]),
    ['speed', `${read('speed')}`, `${formatFigure(speedToRpm(read('speed'), scale))} rpm`],
    ...(hasEncoder ? [steps('encoder')] : []),
    ['shaft', '', physical(read('shaft')) + (lostSteps === 0 ? '' : `, with ${Math.abs(lostSteps)} microsteps lost`)],
    ...(has('current') ? [['current', level, `${read('current').toFixed(2)} A`]] : []),
    ...(has('stallGuard') && read('speed') !== 0 ? [['stallGuard', `${read('stallGuard')}`]] : []),
  ];
}

/** An axis that the rig does not describe, and that stands where it started, is only named. */
function formatAxes(twin: Twin): string {
  if (twin.profile.axes === 1) return table(rowsOfAxis(twin, 0));
  const axes = twin.profile.axisProfiles.map(({ number }) => number);
  const isIdle = (axis: number): boolean =>
    !twin.rig.axes?.[axis] &&
    (['position', 'target', 'speed', 'shaft'] as const).every((name) => twin.read(signalOn(axis, name)) === 0);
  const blocks = axes.flatMap((axis) =>
    isIdle(axis)
      ? []
      : `Axis ${axis}\n${table(rowsOfAxis(twin, axis))}\n${table([['switches', formatSwitches(twin, axis)]])}\n`,
  );
  const idle = axes.filter(isIdle);
  const rest = `${idle.length > 1 ? 'Axes' : 'Axis'} ${idle.join(', ')}: at rest at position 0\n`;
  return [...blocks, ...(idle.length > 0 ? [rest] : [])].join('\n');
}

export function formatFinalState(twin: Twin): string {
  const { axes, inputNames, outputNames } = twin.profile;
  const list = (names: readonly Signal[]): string => names.map((name) => `${name} ${twin.read(name)}`).join(', ');
  const pins =
    axes === 1
      ? [['I/O', `${list([...inputNames, ...outputNames])}, ${formatSwitches(twin, 0)}`]]
      : [
          ['inputs', list(inputNames)],
          ['outputs', list(outputNames)],
        ];
  const variables = Object.entries(twin.signals()).flatMap(([key, value]) =>
    key.startsWith('var') ? `${key} ${value}` : [],
  );
  const lines = Array.from({ length: Math.ceil(variables.length / VARIABLES_A_LINE) }, (_, line) =>
    variables.slice(line * VARIABLES_A_LINE, (line + 1) * VARIABLES_A_LINE),
  );
  const rest = table([
    ...pins,
    ['registers', list(['pc', 'accumulator', 'x'])],
    ...lines.map((line, index) => [index === 0 ? 'variables' : '', line.join(', ')]),
  ]);
  return `${formatAxes(twin)}\n${rest}`;
}
