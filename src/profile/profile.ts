// A module as data. Every tool is given a profile and asks it what the module has; none compares model numbers.
import { type Instruction, type InstructionSpec, instructionSpec } from '../protocol/instructions.js';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { AXIS_PARAMETERS, type AxisParameterName } from './axis-parameters.js';
import { Bank, GLOBAL_PARAMETERS, type GlobalParameterName, VARIABLES } from './global-parameters.js';
import type { InterruptSpec } from './interrupts.js';
import { defaultsOf, type ParameterSpec } from './parameter.js';
import type { PortSpec } from './ports.js';
import type { Scale } from './units.js';

export type ParameterName = AxisParameterName | GlobalParameterName;

/** What differs from module to module. family.ts has what does not. */
export interface ModuleData {
  readonly name: string;
  /** The version as people write it, and the two replies to command 136. */
  readonly firmware: { readonly name: string; readonly text: string; readonly number: number };
  readonly axes: number;
  readonly instructions: readonly InstructionSpec[];
  readonly axisParameters: readonly ParameterSpec<AxisParameterName>[];
  /** Banks 0 and 3. */
  readonly globalParameters: readonly ParameterSpec<GlobalParameterName>[];
  readonly interrupts: readonly InterruptSpec[];
  readonly ports: readonly PortSpec[];
  readonly analogueMax: number;
  /** An input reads as 1 from this level up. */
  readonly digitalThreshold: number;
  /** RMS, at the highest current setting. */
  readonly fullScaleAmperes: number;
  readonly minSupplyVolts: number;
  /** The positions that it tells apart in a turn, and the counts that they come to. */
  readonly builtInEncoder?: { readonly steps: number; readonly counts: number };
  /** What a rig has unless it says otherwise. At speed the torque is at most `pullOut` x volts / rpm. */
  readonly motor: Readonly<Record<'holdingTorqueNm' | 'pullOut' | 'inertiaKgm2' | 'supplyVolts', number>>;
  readonly replyToRelativeMove: 'target' | 'distance';
}

/** A look-up by number gives undefined for what the module lacks. */
export interface Profile extends ModuleData {
  /** Every parameter of the family. One that the module lacks keeps the value with which it has no effect. */
  readonly axisDefaults: Readonly<Record<AxisParameterName, number>>;
  readonly globalDefaults: Readonly<Record<GlobalParameterName, number>>;
  readonly factoryScale: Readonly<Scale>;
  /** Throws an InputError if the module lacks it. */
  parameter<Name extends ParameterName>(name: Name): ParameterSpec<Name>;
  axisParameter(number: number): ParameterSpec<AxisParameterName> | undefined;
  globalParameter(number: number, bank: number): ParameterSpec | undefined;
  /** The parameter that an instruction names. */
  parameterOf(cell: Instruction): ParameterSpec | undefined;
  instruction(opcode: number): InstructionSpec | undefined;
  interrupt(number: number): InterruptSpec | undefined;
  port(port: number, bank: number): PortSpec | undefined;
}

export function defineProfile(data: ModuleData): Profile {
  const { axisParameters, globalParameters } = data;
  const byName = new Map([...axisParameters, ...globalParameters].map((spec) => [spec.name, spec]));
  const ofAxis = new Map(axisParameters.map((spec) => [spec.number, spec]));
  const ofBanks = new Map(globalParameters.map((spec) => [(spec.bank ?? 0) * 256 + spec.number, spec]));
  const instructions = new Map(data.instructions.map((spec) => [spec.opcode, spec]));
  const axisDefaults = defaultsOf([...AXIS_PARAMETERS, ...axisParameters]);
  const { pulseDivisor, rampDivisor, microstepResolution } = axisDefaults;
  const globalParameter = (number: number, bank: number): ParameterSpec | undefined =>
    bank === Bank.variables ? VARIABLES[number] : ofBanks.get(bank * 256 + number);
  return {
    ...data,
    axisDefaults,
    globalDefaults: defaultsOf([...GLOBAL_PARAMETERS, ...globalParameters]),
    factoryScale: { pulseDivisor, rampDivisor, microstepResolution },
    parameter<Name extends ParameterName>(name: Name) {
      if (!byName.has(name)) throw new InputError(`there is no parameter named "${clip(String(name))}"`);
      return byName.get(name) as ParameterSpec<Name>;
    },
    axisParameter: (number) => ofAxis.get(number),
    globalParameter,
    parameterOf({ opcode, type, motor }) {
      const refersTo = instructionSpec(opcode)?.operands[0]?.refersTo;
      if (refersTo === 'axisParameter') return ofAxis.get(type);
      return refersTo === 'globalParameter' ? globalParameter(type, motor) : undefined;
    },
    instruction: (opcode) => instructions.get(opcode),
    interrupt: (number) => data.interrupts.find((spec) => spec.number === number),
    port: (port, bank) => data.ports.find((spec) => spec.port === port && spec.bank === bank),
  };
}
