// The stored values of the axis parameters.
import { AXIS_PARAMETERS, type AxisParameterName } from '../../profile/axis-parameters.js';
import { nearestValid, type ParameterSpec } from '../../profile/parameter.js';

export type AxisValues = Record<AxisParameterName, number>;

/** Parsed from JSON because that gives an object with fixed fields, which is read much faster than a dictionary. */
export function factoryValues<Name extends string>(specs: readonly ParameterSpec<Name>[]): Record<Name, number> {
  return JSON.parse(JSON.stringify(Object.fromEntries(specs.map((spec) => [spec.name, spec.default ?? 0]))));
}

export interface RegistersState {
  /** What a read gives back. */
  written: AxisValues;
  /** What takes effect: the nearest valid value. */
  acting: AxisValues;
}

export function initialRegisters(): RegistersState {
  return { written: factoryValues(AXIS_PARAMETERS), acting: factoryValues(AXIS_PARAMETERS) };
}

export function setRegister(registers: RegistersState, spec: ParameterSpec<AxisParameterName>, value: number): void {
  registers.written[spec.name] = value;
  registers.acting[spec.name] = nearestValid(spec, value);
}
