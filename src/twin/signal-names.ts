// One vocabulary for what can be seen of a twin, in results, traces, tests and the workbench.
import { AxisParam, type AxisParameterName } from '../profile/axis-parameters.js';
import type { AxisProfile } from '../profile/axis-profile.js';
import { USER_VARIABLES } from '../profile/family.js';
import type { ParameterSpec } from '../profile/parameter.js';
import type { Profile } from '../profile/profile.js';
import { AXIS_SIGNALS, type AxisSignal, INTERPRETER_SIGNALS, type NamedSignal, type Signal } from './api.js';
import { splitAxis, withAxis } from './axis-prefix.js';
import { ownerOf, whyMissing, whyNoAxis } from './missing-hardware.js';

export function hasSignal(axis: AxisProfile, signal: AxisSignal): boolean {
  if (signal === 'encoder') return axis.has('encoderPosition');
  if (signal === 'homeSwitch') return axis.switchInputs.home !== undefined;
  return axis.hasDriver || (signal !== 'stallGuard' && signal !== 'current');
}

export const SWITCH_SIGNALS = ['leftSwitch', 'rightSwitch', 'homeSwitch'] as const;

export const switchesOf = (axis: AxisProfile): (typeof SWITCH_SIGNALS)[number][] =>
  SWITCH_SIGNALS.filter((signal) => hasSignal(axis, signal));

export const signalOn = (axis: number, signal: AxisSignal): NamedSignal => withAxis(axis, signal) as NamedSignal;

export const parameterSignal = (axis: number, name: AxisParameterName): Signal => `axis${axis || ''}.${name}`;

/** The signal without its axis, such as `position` for `axis1.position`. */
export const baseNameOf = (signal: string): string => splitAxis(signal).name;

/** Axis by axis, those of `signals` that the axis has. */
export function signalsOfAxes({ axisProfiles }: Profile, signals: readonly AxisSignal[]): NamedSignal[] {
  return axisProfiles.flatMap((axis) =>
    signals.filter((signal) => hasSignal(axis, signal)).map((signal) => signalOn(axis.number, signal)),
  );
}

export function namedSignalsOf(profile: Profile): NamedSignal[] {
  return [
    ...INTERPRETER_SIGNALS,
    ...signalsOfAxes(profile, AXIS_SIGNALS),
    ...profile.inputNames,
    ...profile.outputNames,
  ];
}

/** The parameter that `axis.NAME`, `axis.140` or `axis1.NAME` stands for, in any letter case. */
export function axisParameterOf(profile: Profile, signal: string): ParameterSpec<AxisParameterName> | undefined {
  const [, axis, key] = /^axis(\d*)\.(\w+)$/.exec(signal.toLowerCase()) ?? [];
  const parameters = key === undefined ? undefined : profile.axisProfiles[Number(axis)]?.parameters;
  return parameters?.find((spec) => spec.name.toLowerCase() === key || String(spec.number) === key);
}

export function variableOf(signal: string): number | undefined {
  const number = Number(/^var(\d{1,3})$/i.exec(signal)?.[1]);
  return number < USER_VARIABLES ? number : undefined;
}

export const axisSignalNamed = (name: string): AxisSignal | undefined =>
  AXIS_SIGNALS.find((signal) => signal.toLowerCase() === name.toLowerCase());

/** The signal of this name in its own spelling, or undefined if there is none. */
export function parseSignal(profile: Profile, text: string): Signal | undefined {
  const variable = variableOf(text);
  if (variable !== undefined) return `var${variable}`;
  const { axis, name } = splitAxis(text);
  const wanted = (axisSignalNamed(name) ? withAxis(axis, name) : text).toLowerCase();
  const named = namedSignalsOf(profile).find((signal) => signal.toLowerCase() === wanted);
  const parameter = axisParameterOf(profile, text);
  return named ?? (parameter && parameterSignal(axis, parameter.name));
}

/** For a name that is a signal on other modules, but not on this one. */
export function whyNoSignal(profile: Profile, text: string): string | undefined {
  const { axis, name } = splitAxis(text);
  const noAxis = whyNoAxis(profile, axis);
  if (noAxis) return noAxis;
  const signal = axisSignalNamed(name);
  const key = /^axis\d*\.(\w+)$/.exec(text.toLowerCase())?.[1];
  const [parameter] =
    Object.entries(AxisParam).find(([known, number]) => known.toLowerCase() === key || String(number) === key) ?? [];
  if (!signal && parameter) return `${ownerOf(profile, axis)} has no axis parameter ${parameter}`;
  if (!signal) return /^(a?in|out)\d+$/i.test(text) ? whyMissing(profile, text.toLowerCase()) : undefined;
  if (signal === 'stallGuard' || signal === 'current') return `${ownerOf(profile, axis)} has no driver`;
  return whyMissing(profile, signal, axis);
}
