// Where the parts of an axis lie in its picture. The large drawing and the thin one share this.
import { useMemo } from 'preact/hooks';
import type { AxisRig } from '../../../twin/rig.js';
import type { Live } from '../../core/messages.js';
import { axisValue } from '../state/module.js';
import { extentOf, widen } from './extent.js';

export const WIDTH = 420;
/** Where the middle of the carriage stands at either end of the extent. */
export const [LEFT_X, RIGHT_X] = [112, 384];

export interface AxisProps {
  axis: number;
  rig: AxisRig;
  now: Live;
}

export interface SwitchMark {
  key: string;
  name: string;
  /** In the picture. */
  from: number;
  to: number;
  closed: boolean;
}

interface Picture {
  extent: readonly [fromTurns: number, toTurns: number];
  x(turns: number): number;
  switches: SwitchMark[];
}

export function usePicture({ axis, rig, now }: AxisProps): Picture {
  const shaft = axisValue(now, axis, 'shaft');
  const { leftTurns, rightTurns, referenceTurns, rightReferenceTurns, homeTurns } = rig.switches ?? {};
  const shown = useMemo(() => ({ extent: extentOf(rig) }), [JSON.stringify(rig)]);
  // A slide that has come back, as after homing, gets its own scale again. A bare motor's would change at each pass.
  shown.extent = widen(rig.switches || rig.hardStops ? extentOf(rig) : shown.extent, shaft);
  const [from, to] = shown.extent;
  const x = (turns: number): number => LEFT_X + ((turns - from) / (to - from)) * (RIGHT_X - LEFT_X);
  const at = (turns: number | undefined): [number, number] | undefined =>
    turns === undefined ? undefined : [turns, turns];
  const inputs = [
    ['leftSwitch', { L: at(leftTurns), 0: referenceTurns }],
    ['rightSwitch', { R: at(rightTurns), 0: rightReferenceTurns }],
    ['homeSwitch', { H: homeTurns }],
  ] as const;
  const switches = inputs.flatMap(([input, named]) => {
    const spans = Object.entries(named).flatMap(([name, span]) => (span ? { name, span } : []));
    // A reference switch shares an input with a limit switch, so the nearer of the two is shown as the closed one.
    const distance = ({ span: [start, end] }: (typeof spans)[number]): number => Math.max(start - shaft, shaft - end);
    const nearest = spans.toSorted((a, b) => distance(a) - distance(b))[0];
    const isTriggered = axisValue(now, axis, input) === 1;
    return spans.map((one) => ({
      key: input + one.name,
      name: one.name,
      from: x(one.span[0]),
      to: x(one.span[1]),
      closed: isTriggered && one === nearest,
    }));
  });
  return { extent: shown.extent, x, switches };
}
