// What one axis of a module has. The axes of one module can differ: only axis 0 of the TMCM-1110 has a driver.
import { AXIS_PARAMETERS, AxisParam, type AxisParameterName, OPTIONAL_AXIS_PARAMETERS } from './axis-parameters.js';
import { defaultsOf, type ParameterSpec } from './parameter.js';

/** The general-purpose inputs that the switches of an axis are wired to. A limit switch without one has its own pin. */
export type SwitchInputs = Readonly<Partial<Record<'left' | 'right' | 'home', number>>>;

export interface AxisProfile {
  readonly number: number;
  /** False where the module only has step and direction outputs for this axis. */
  readonly hasDriver: boolean;
  readonly switchInputs: SwitchInputs;
  readonly parameters: readonly ParameterSpec<AxisParameterName>[];
  /** Every parameter of the family. One that the axis lacks keeps the value with which it has no effect. */
  readonly defaults: Readonly<Record<AxisParameterName, number>>;
  has(name: AxisParameterName): boolean;
  parameter(number: number): ParameterSpec<AxisParameterName> | undefined;
}

/** Assumed: a driver outside the module has the module's factory microsteps, and always gives the full current. */
const EXTERNAL_DRIVER = { maxCurrent: 255, standbyCurrent: 255 };

function belongsToDriver({ number }: ParameterSpec): boolean {
  const { maxCurrent, standbyCurrent, microstepResolution, stepInterpolation, randomOffTime } = AxisParam;
  if (number >= AxisParam.freewheelingDelay) return number !== AxisParam.groupIndex;
  if (number >= stepInterpolation) return number <= randomOffTime;
  return number === maxCurrent || number === standbyCurrent || number === microstepResolution;
}

export function defineAxes(
  all: readonly ParameterSpec<AxisParameterName>[],
  axes: number,
  drivers: number,
  switchInputs: readonly SwitchInputs[] = [],
): AxisProfile[] {
  const defaults = defaultsOf([...AXIS_PARAMETERS, ...OPTIONAL_AXIS_PARAMETERS, ...all]);
  return Array.from({ length: axes }, (_, number) => {
    const hasDriver = number < drivers;
    const rows = hasDriver ? all : all.filter((spec) => !belongsToDriver(spec));
    const parameters = axes > 1 ? rows.map((spec) => ({ ...spec, axis: number })) : rows;
    const byNumber = new Map(parameters.map((spec) => [spec.number, spec]));
    return {
      number,
      hasDriver,
      switchInputs: switchInputs[number] ?? {},
      parameters,
      defaults: hasDriver ? defaults : { ...defaults, ...EXTERNAL_DRIVER },
      has: (name) => byNumber.has(AxisParam[name]),
      parameter: (wanted) => byNumber.get(wanted),
    };
  });
}
