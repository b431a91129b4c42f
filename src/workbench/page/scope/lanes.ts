// The lanes that the scope has for an axis.

import { useMemo } from 'preact/hooks';
import type { AxisProfile } from '../../../profile/axis-profile.js';
import { pinTitle } from '../../../profile/ports.js';
import type { Profile } from '../../../profile/profile.js';
import type { AxisSignal, NamedSignal } from '../../../twin/api.js';
import { baseNameOf, signalOn, switchesOf } from '../../../twin/signal-names.js';
import { useCell } from '../state/cell.js';
import { profile, useAxis, usedPins, useIsTwin } from '../state/module.js';
import type { Lane } from './lane-plot.js';

/** Of a module with more inputs and outputs than this, only those that were used are shown. */
const MAX_IDLE_PINS = 6;

export const SWITCH_NAMES = { leftSwitch: 'Left', rightSwitch: 'Right', homeSwitch: 'Home' } as const;

/** Such as `OUT_0` or `Left`. */
export function levelName(signal: NamedSignal): string {
  return SWITCH_NAMES[baseNameOf(signal) as keyof typeof SWITCH_NAMES] ?? pinTitle(signal);
}

export type Lanes = Partial<Record<AxisSignal | 'levels', Lane>>;

function lanesOf(module: Profile, axis: AxisProfile, pins: readonly NamedSignal[], isTwin: boolean): Lanes {
  const of = (signal: AxisSignal): NamedSignal[] => [signalOn(axis.number, signal)];
  const levels = [...pins, ...switchesOf(axis).flatMap(of)];
  const maxLoad = module.parameter('loadValue').max;
  // biome-ignore format: a table
  return {
    position: { name: 'Position', signals: of('position'), colour: 'trace-1', weight: 1.15 },
    speed: { name: 'Speed', signals: of('speed'), colour: 'trace-2', covers: [0, 100], weight: 1.15 },
    ...(axis.hasDriver && {
      stallGuard: { name: module.driver.stallDetection, signals: of('stallGuard'), colour: 'trace-3', covers: [0, maxLoad], weight: 1 },
    }),
    ...(showsCurrent(axis, isTwin) && {
      current: { name: 'Current', unit: 'A', signals: of('current'), colour: 'trace-4', covers: [0, module.fullScaleAmperes], weight: 1 },
    }),
    levels: { name: 'I/O', signals: levels, colour: 'trace-5', weight: (1.85 * levels.length) / 6 },
  };
}

/** Not every real module tells the current that it uses. */
export const showsCurrent = (axis: AxisProfile, isTwin: boolean): boolean =>
  isTwin ? axis.hasDriver : axis.has('actualCurrent');

export function useLanes(): Lanes {
  const [module, axis, used, isTwin] = [useCell(profile), useAxis(), useCell(usedPins), useIsTwin()];
  const all = [...module.outputNames, ...module.inputNames];
  const pins = all.length > MAX_IDLE_PINS ? all.filter((pin) => used.includes(pin)) : all;
  return useMemo(() => lanesOf(module, axis, pins, isTwin), [axis, pins.join(), isTwin]);
}
