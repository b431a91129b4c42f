// Probes of commands that move two axes at once.
import type { Session } from '../host/session.js';
import { AxisParam } from '../profile/axis-parameters.js';
import { Opcode } from '../protocol/instructions.js';
import { arrival, gently, position } from './gentle-motion.js';
import type { Prober, Probes } from './prober.js';

/** Axes 0 and 1, started together or interpolated. */
const Mask = { together: 0x83, interpolated: 0x43 } as const;

const bothAxes = (p: Prober): Session[] => p.session.everyAxis().slice(0, 2);

/** Sets coordinate 0 at these distances from the two motors. Gives the positions. */
async function setCoordinates(p: Prober, distances: readonly number[]): Promise<number[]> {
  const targets: number[] = [];
  for (const axis of bothAxes(p)) {
    await p.keepCoordinate(axis.motor);
    targets.push(((await position(axis)) + (distances[axis.motor] ?? 0)) | 0);
    await axis.onAxis(Opcode.SCO, 0, targets[axis.motor]);
  }
  return targets;
}

/** A group index that no axis has, so that no third motor joins in. */
async function unusedGroup(p: Prober): Promise<number> {
  const used: (number | undefined)[] = [];
  for (const axis of p.session.everyAxis()) used.push(await axis.tryAxis(AxisParam.groupIndex));
  let index = 1;
  while (used.includes(index)) index++;
  return index;
}

export const MULTI_AXIS_PROBES: Probes = {
  'axis-groups': gently(async (p, { turns }) => {
    const index = await unusedGroup(p);
    for (const { motor } of bothAxes(p)) await p.borrow('groupIndex', index, motor);
    // A relative move could give the second axis the target of the first, far away. At this speed it does not move.
    for (const { motor } of bothAxes(p)) await p.borrow('maxPositioningSpeed', 0, motor);
    const second = p.session.on(1);
    const from = await position(second);
    await p.value(`MVP REL, 0, ${turns(1 / 64)}`);
    const target = await second.axis(AxisParam.targetPosition);
    p.see('MVP REL gave the second axis of the group the same distance', ((target - from) | 0) === turns(1 / 64));
  }, 2),

  'coordinate-masks': gently(async (p, { turns }) => {
    const targets = await setCoordinates(p, [turns(1 / 32), turns(1 / 64)]);
    await p.seeStatus(`MVP COORD, ${Mask.together}, 0`);
    for (const axis of bothAxes(p)) {
      const target = await axis.axis(AxisParam.targetPosition);
      p.see(`axis ${axis.motor} took its coordinate as the target`, target === targets[axis.motor]);
    }
  }, 2),

  interpolation: gently(async (p, { turns }) => {
    const targets = await setCoordinates(p, [turns(1 / 2), turns(1 / 8)]);
    await p.value(`MVP COORD, ${Mask.interpolated}, 0`);
    const second = p.session.on(1);
    p.see('the speed setting of the slower axis', await second.axis(AxisParam.maxPositioningSpeed));
    await arrival(p, second);
    const left = ((targets[0] ?? 0) - (await position(p.session))) | 0;
    p.see('the first axis was within 5% of its target when the second arrived', left < 0.05 * turns(1 / 2));
  }, 2),
};
