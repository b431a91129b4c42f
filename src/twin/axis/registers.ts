// The values of a set of parameters.
import type { AxisParameterName } from '../../profile/axis-parameters.js';
import { nearestValid, type ParameterSpec } from '../../profile/parameter.js';

export type AxisValues = Record<AxisParameterName, number>;

export interface Registers<Name extends string = AxisParameterName> {
  /** What a read gives back. */
  written: Record<Name, number>;
  /** What takes effect: the nearest valid value. */
  acting: Record<Name, number>;
}

/** Parsed from JSON because that gives objects with fixed fields, which are read much faster than dictionaries. */
export function registersWith<Name extends string>(defaults: Readonly<Record<Name, number>>): Registers<Name> {
  return JSON.parse(JSON.stringify({ written: defaults, acting: defaults }));
}

export function setRegister<Name extends string>(to: Registers<Name>, spec: ParameterSpec<Name>, value: number): void {
  to.written[spec.name] = value;
  to.acting[spec.name] = nearestValid(spec, value);
}
