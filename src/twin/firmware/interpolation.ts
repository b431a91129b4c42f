// MVP COORD with interpolation: several axes get speeds with which they arrive together. The law is assumed.
import { SHARED_BY_INTERPOLATION } from '../../profile/axis-masks.js';
import type { Axis } from '../axis/axis.js';
import type { DiagnosticLog } from '../diagnostic-log.js';

function checkSettings(log: DiagnosticLog, axes: readonly Axis[]): void {
  for (const name of SHARED_BY_INTERPOLATION) {
    const values = axes.map(({ parts }) => parts.registers.acting[name]);
    if (values.every((value) => value === values[0])) continue;
    const { title } = (axes[0] as Axis).parts.profile.parameter(name);
    const list = axes.map(({ parts }, index) => `${values[index]} on axis ${parts.axisProfile.number}`).join(' and ');
    log.raise('interpolation-mismatch', `the ${title} is ${list}, so the axes may not arrive together`);
    return;
  }
}

/** The axis with the longest way keeps its speed and acceleration, and each other gets its share of both. */
export function interpolate(log: DiagnosticLog, axes: readonly Axis[], coordinate: number): void {
  checkSettings(log, axes);
  const moves = axes.map((axis) => {
    const target = axis.coordinates[coordinate] as number;
    return { axis, target, distance: Math.abs((target - axis.motion.position) | 0) };
  });
  const longest = Math.max(...moves.map(({ distance }) => distance));
  const leader = moves.find(({ distance }) => distance === longest)?.axis;
  if (!leader) return;
  const { maxPositioningSpeed, maxAcceleration } = leader.parts.registers.acting;
  for (const { axis, target, distance } of moves) {
    const shareOf = (value: number): number => Math.min(value, Math.max(1, Math.round((value * distance) / longest)));
    // An axis with no way to go may still have to brake.
    if (axis === leader || distance === 0) axis.moveTo(target);
    else axis.moveTo(target, false, shareOf(maxPositioningSpeed), shareOf(maxAcceleration));
  }
}
