// The lanes that the scope has for an axis.

import { useMemo } from 'preact/hooks';
import type { AxisProfile } from '../../../profile/axis-profile.js';
import { pinTitle } from '../../../profile/ports.js';
import type { Profile } from '../../../profile/profile.js';
import { scopeSignalsOf } from '../../../recording/scope-rows.js';
import type { AxisSignal, NamedSignal, Signal } from '../../../twin/api.js';
import { splitAxis } from '../../../twin/axis-prefix.js';
import { axisParameterOf, baseNameOf, signalOn, switchesOf, variableOf } from '../../../twin/signal-names.js';
import { useCell } from '../state/cell.js';
import { setup } from '../state/connection.js';
import { leadOf, live, profile, scopeSignals, useAxis, usedPins, useIsTwin } from '../state/module.js';
import { type Unit, unitsOf, useUnits } from '../state/units.js';
import type { Lane } from './lane-plot.js';

/** Of a module with more inputs and outputs than this, only those that were used are shown. */
const MAX_IDLE_PINS = 6;

export const SWITCH_NAMES = { leftSwitch: 'Left', rightSwitch: 'Right', homeSwitch: 'Home' } as const;

/** Such as `OUT_0` or `Left`. */
export function levelName(signal: Signal): string {
  return SWITCH_NAMES[baseNameOf(signal) as keyof typeof SWITCH_NAMES] ?? pinTitle(signal);
}

export type Lanes = Partial<Record<AxisSignal | 'levels', Lane>>;

/** Internal units, as they are where the physical ones are not known. */
const inUnit = ({ name, size }: Unit): Partial<Lane> => (name ? { unit: name, size } : {});

function lanesOf(module: Profile, axis: AxisProfile, pins: readonly NamedSignal[], isTwin: boolean): Lanes {
  const of = (signal: AxisSignal): NamedSignal[] => [signalOn(axis.number, signal)];
  const levels = [...pins, ...switchesOf(axis).flatMap(of)];
  const maxLoad = module.parameter('loadValue').max;
  const { position, speed } = unitsOf(axis.number);
  // biome-ignore format: a table
  return {
    position: { name: 'Position', signals: of('position'), colour: 'trace-1', weight: 1.15, ...inUnit(position) },
    speed: { name: 'Speed', signals: of('speed'), colour: 'trace-2', covers: [0, 100 * speed.size], weight: 1.15, ...inUnit(speed) },
    ...(axis.hasDriver && {
      stallGuard: { name: module.driver.stallDetection, signals: of('stallGuard'), colour: 'trace-3', covers: [0, maxLoad], weight: 1 },
    }),
    ...(showsCurrent(axis, isTwin) && {
      current: { name: 'Current', unit: 'A', signals: of('current'), colour: 'trace-4', covers: [0, module.fullScaleAmperes], weight: 1, isStepped: true },
    }),
    levels: { name: 'I/O', signals: levels, colour: 'trace-5', weight: (1.5 * levels.length) / 6, isStepped: true },
  };
}

/** A variable goes by the program's name for it. */
export function signalTitle(signal: Signal): string {
  const { axis, name } = splitAxis(signal);
  const variable = setup.value?.program?.variables.find(([, number]) => number === variableOf(signal))?.[0];
  const title = variable ?? axisParameterOf(profile.value, signal)?.title ?? (name === 'pc' ? 'address' : name);
  return axis > 0 ? `${title}, axis ${axis}` : title;
}

function extraLane(signal: Signal, index: number): Lane {
  const { axis, name } = splitAxis(signal);
  const { position, speed } = unitsOf(axis);
  const leadMm = leadOf(axis);
  const kind = axisParameterOf(profile.value, signal)?.unit ?? name;
  const units: Record<string, Partial<Lane>> = {
    target: inUnit(position),
    encoder: inUnit(position),
    microsteps: inUnit(position),
    speed: inUnit(speed),
    shaft: leadMm ? { unit: 'mm', size: leadMm } : { unit: 'rev' },
    rpm: { unit: 'rpm' },
  };
  const isStepped = !['encoder', 'shaft', 'rpm'].includes(name);
  return {
    name: signalTitle(signal),
    signals: [signal],
    colour: `trace-${((index + 2) % 4) + 1}`,
    weight: 1,
    isStepped,
    ...units[kind],
  };
}

/** Those that a person has added. */
export function extraSignals(): Signal[] {
  const usual: readonly Signal[] = scopeSignalsOf(profile.value);
  return scopeSignals.value.filter((signal) => !usual.includes(signal));
}

export function useExtraLanes(): Lane[] {
  useCell(scopeSignals);
  const key = useCell(live, () => JSON.stringify(extraSignals().map(extraLane)));
  return useMemo(() => extraSignals().map(extraLane), [key]);
}

/** Not every real module tells the current that it uses. */
export const showsCurrent = (axis: AxisProfile, isTwin: boolean): boolean =>
  isTwin ? axis.hasDriver : axis.has('actualCurrent');

export function useLanes(): Lanes {
  const [module, axis, used, isTwin] = [useCell(profile), useAxis(), useCell(usedPins), useIsTwin()];
  const units = JSON.stringify(useUnits(axis.number));
  const all = [...module.outputNames, ...module.inputNames];
  const pins = all.length > MAX_IDLE_PINS ? all.filter((pin) => used.includes(pin)) : all;
  return useMemo(() => lanesOf(module, axis, pins, isTwin), [axis, pins.join(), isTwin, units]);
}
