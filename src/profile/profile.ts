// A module as data. Every tool is given a profile and asks it what the module has; none compares model numbers.
import type { FlashLayout } from '../protocol/boot-loader.js';
import { type Instruction, type InstructionSpec, instructionSpec, Opcode } from '../protocol/instructions.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import type { AxisParameterName } from './axis-parameters.js';
import { type AxisProfile, defineAxes, type SwitchInputs } from './axis-profile.js';
import type { DriverChip } from './drivers.js';
import {
  Bank,
  type GlobalParameterName,
  MODULE_SETTINGS,
  OPTIONAL_MODULE_SETTINGS,
  type SettingName,
  VARIABLES,
} from './global-parameters.js';
import { type InterruptSpec, interruptSettingsOf, interruptsOf } from './interrupts.js';
import { defaultsOf, describeNumbers, type ParameterSpec } from './parameter.js';
import { type InputName, type OutputName, type Pins, type PortSpec, pinPorts } from './ports.js';
import type { PrescalerFormat } from './prescalers.js';
import type { Scale } from './units.js';

export type ParameterName = AxisParameterName | GlobalParameterName;

/** What differs from module to module. family.ts has what does not. */
export interface ModuleData extends Pins {
  readonly name: string;
  /** The name under which the board is sold on a motor. */
  readonly driveName?: string;
  /** The version as people write it, and the two replies to command 136. */
  readonly firmware: { readonly name: string; readonly text: string; readonly number: number };
  /** Where its firmware lies. Default: as is assumed for the whole family. */
  readonly flash?: FlashLayout;
  /** Whether a manual was read for the interrupts, the single pins and port 255. */
  readonly documented: Readonly<Record<'interrupts' | 'pins' | 'allPins', boolean>>;
  readonly axes: number;
  /** How many of the axes have a driver on the board. Default: all. */
  readonly drivers?: number;
  readonly driver: DriverChip;
  readonly instructions: readonly InstructionSpec[];
  /** Those of axis 0. */
  readonly axisParameters: readonly ParameterSpec<AxisParameterName>[];
  /** Bank 0. */
  readonly settings: readonly ParameterSpec<SettingName>[];
  /** Besides the inputs and outputs. */
  readonly otherPorts: readonly PortSpec[];
  /** By axis. */
  readonly switchInputs?: readonly SwitchInputs[];
  /** Which input the reference switch status and WAIT REFSW look at. */
  readonly referenceInput: 'left' | 'home';
  /** RMS, at the highest current setting and the factory Vsense. */
  readonly fullScaleAmperes: number;
  readonly vsenseDoublesCurrent: boolean;
  /** What can make the true current differ, and cannot be read from the module. */
  readonly currentCaveat?: string;
  readonly minSupplyVolts: number;
  /** Undefined for a module with no encoder. */
  readonly prescaler?: PrescalerFormat;
  /** The positions that it tells apart in a turn, the counts that they come to, and the range of its angle. */
  readonly builtInEncoder?: { readonly steps: number; readonly counts: number };
  /** What a rig has unless it says otherwise. At speed the torque is at most `pullOut` x volts / rpm. */
  readonly motor: Readonly<Record<'holdingTorqueNm' | 'pullOut' | 'inertiaKgm2' | 'supplyVolts', number>>;
  readonly replyToRelativeMove: 'target' | 'distance';
  /** Whether MVP COORD takes a mask of axes as its motor, and how that is known. */
  readonly coordinateMasks?: 'seen' | 'assumed';
  /** The second reply of command 138: for the one axis, for each axis of the mask, or once for the whole mask. */
  readonly arrivalReports: 'oneAxis' | 'eachAxis' | 'wholeMask';
}

/** A look-up by number gives undefined for what the module lacks. */
export interface Profile extends ModuleData {
  /** Such as 1180. */
  readonly model: number;
  readonly axisProfiles: readonly [AxisProfile, ...AxisProfile[]];
  /** Banks 0 and 3. */
  readonly globalParameters: readonly ParameterSpec<GlobalParameterName>[];
  /** Every setting of the family. One that the module lacks keeps the value with which it has no effect. */
  readonly settingDefaults: Readonly<Record<SettingName, number>>;
  readonly factoryScale: Readonly<Scale>;
  readonly interrupts: readonly InterruptSpec[];
  /** By bank and port. */
  readonly ports: readonly PortSpec[];
  readonly inputNames: readonly InputName[];
  readonly outputNames: readonly OutputName[];
  /** An input reads as 1 from this level up. */
  readonly digitalThreshold: number;
  has(name: ParameterName): boolean;
  /** These two throw an InputError that says what the module has. */
  axis(number: number): AxisProfile;
  parameter<Name extends ParameterName>(name: Name, axis?: number): ParameterSpec<Name>;
  globalParameter(number: number, bank: number): ParameterSpec | undefined;
  /** The parameter that an instruction names. For a motor that the module lacks, that of axis 0. */
  parameterOf(cell: Instruction): ParameterSpec | undefined;
  instruction(opcode: number): InstructionSpec | undefined;
  interrupt(number: number): InterruptSpec | undefined;
  /** What GIO can read, or what SIO can write. */
  portsFor(opcode: number): readonly PortSpec[];
  portOf(cell: Omit<Instruction, 'value'>): PortSpec | undefined;
}

/** Such as `axes 0 to 2`. */
export function describeAxes({ axes }: Pick<Profile, 'axes'>): string {
  return axes === 1 ? 'only axis 0' : `axes ${describeNumbers([...Array(axes).keys()])}`;
}

export function noSuchAxis(module: Pick<Profile, 'name' | 'axes'>, axis: number | string): string {
  return `the ${module.name} has no axis ${clip(String(axis))}; it has ${describeAxes(module)}`;
}

const numbered = <Name>(prefix: string, count: number): Name[] =>
  Array.from({ length: count }, (_, number) => `${prefix}${number}` as Name);

export function defineProfile(data: ModuleData): Profile {
  const { name: module, axisParameters, documented, drivers = data.axes } = data;
  const axisProfiles = defineAxes(axisParameters, data.axes, drivers, data.switchInputs) as [
    AxisProfile,
    ...AxisProfile[],
  ];
  const interrupts = interruptsOf(axisProfiles, data.inputs);
  const globalParameters = [
    ...data.settings,
    ...interruptSettingsOf(interrupts, documented.interrupts ? 'manual' : 'sibling'),
  ];
  const ports = [...pinPorts(data, documented.pins, documented.allPins), ...data.otherPorts].sort(
    (a, b) => a.bank - b.bank || a.port - b.port,
  );
  const readable = ports.filter(({ kind }) => kind !== 'setting');
  const writable = ports.filter(({ kind }) => kind === 'setting' || kind === 'output');
  const byName = new Map<string, ParameterSpec>(
    [...axisParameters, ...globalParameters].map((spec) => [spec.name, spec]),
  );
  const ofBanks = new Map(globalParameters.map((spec) => [(spec.bank ?? 0) * 256 + spec.number, spec]));
  const instructions = new Map(data.instructions.map((spec) => [spec.opcode, spec]));
  const { pulseDivisor, rampDivisor, microstepResolution } = axisProfiles[0].defaults;
  const globalParameter = (number: number, bank: number): ParameterSpec | undefined =>
    bank === Bank.variables ? VARIABLES[number] : ofBanks.get(bank * 256 + number);
  const portsFor = (opcode: number): readonly PortSpec[] => (opcode === Opcode.SIO ? writable : readable);
  const axis = (number: number): AxisProfile => {
    const found = Number.isInteger(number) ? axisProfiles[number] : undefined;
    if (found) return found;
    throw new InputError(noSuchAxis(data, number));
  };
  return {
    ...data,
    model: data.firmware.number >>> 16,
    axisProfiles,
    axisParameters: axisProfiles[0].parameters,
    globalParameters,
    settingDefaults: defaultsOf([...MODULE_SETTINGS, ...OPTIONAL_MODULE_SETTINGS, ...data.settings]),
    factoryScale: { pulseDivisor, rampDivisor, microstepResolution },
    interrupts,
    ports,
    inputNames: [...new Set([...numbered<InputName>('in', data.inputs), ...Object.values(data.analogue)])],
    outputNames: numbered('out', data.outputs),
    digitalThreshold: (data.analogueMax + 1) / 2,
    has: (name) => byName.has(name),
    axis,
    parameter<Name extends ParameterName>(name: Name, number = 0) {
      const spec = byName.get(name);
      if (!spec) throw new InputError(`there is no parameter named "${clip(String(name))}" on the ${module}`);
      const own = spec.bank === undefined ? axis(number).parameter(spec.number) : spec;
      if (own) return own as ParameterSpec<Name>;
      throw new InputError(
        `axis ${number} of the ${module} has no ${spec.title}: it only has step and direction outputs`,
      );
    },
    globalParameter,
    parameterOf({ opcode, type, motor }) {
      const refersTo = instructionSpec(opcode)?.operands[0]?.refersTo;
      if (refersTo === 'axisParameter') return (axisProfiles[motor] ?? axisProfiles[0]).parameter(type);
      return refersTo === 'globalParameter' ? globalParameter(type, motor) : undefined;
    },
    instruction: (opcode) => instructions.get(opcode),
    interrupt: (number) => interrupts.find((spec) => spec.number === number),
    portsFor,
    portOf: ({ opcode, type, motor }) => portsFor(opcode).find(({ port, bank }) => port === type && bank === motor),
  };
}
