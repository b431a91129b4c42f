// What a program is known to have in its accumulator and its axis parameters.
import type { AxisProfile } from '../../profile/axis-profile.js';
import { cutToRegister, nearestValid } from '../../profile/parameter.js';
import type { Profile } from '../../profile/profile.js';
import { type Instruction, isUserFunction, Opcode, Operation, SearchAction } from '../../protocol/instructions.js';
import type { Flow } from './graph.js';
import { type Edges, memoized } from './search.js';
import { certain, track, UNKNOWN, type Values } from './track.js';

// biome-ignore format: a table
const LOADS: readonly number[] = [
  Opcode.GAP, Opcode.GAPX, Opcode.GGP, Opcode.GIO, Opcode.GCO, Opcode.CALC, Opcode.SAC, Opcode.GIV,
];

/** Instructions of custom or later firmware, whose effect on the accumulator and the flags is not known. */
export function hasUnknownEffect({ opcode }: Instruction): boolean {
  return isUserFunction(opcode) || (opcode >= Opcode.CALCVV && opcode <= Opcode.CALCV);
}

export function writesAccumulator({ opcode, type }: Instruction): boolean {
  if (opcode === Opcode.CALCX) return type !== Operation.LOAD && type !== Operation.NOT;
  return opcode === Opcode.RFS ? type === SearchAction.STATUS : LOADS.includes(opcode);
}

export const AXIS_PARAMETER_WRITES: readonly number[] = [Opcode.SAP, Opcode.AAP, Opcode.RSAP];

export function writesAxisParameter({ opcode, type, motor }: Instruction, parameter: number): boolean {
  return type === parameter && motor === 0 && AXIS_PARAMETER_WRITES.includes(opcode);
}

/** SAPX and AAPX write to the axis whose number is in X, which may be this one. */
export function mayWriteAxisParameter(cell: Instruction, parameter: number): boolean {
  const isIndexed = cell.opcode === Opcode.SAPX || cell.opcode === Opcode.AAPX;
  return isIndexed ? cell.type === parameter : writesAxisParameter(cell, parameter);
}

const NEVER_SET = -1;

/** By graph. A program sets few parameters, and one result serves for all the others, on every axis. */
const NOTHING_SET = new WeakMap<Edges, Values>();

/** One value that an axis parameter can have. */
export interface Setting {
  /** As the module takes it, or UNKNOWN. */
  readonly value: number;
  /** The instruction that set it. Undefined for the factory value, which the EEPROM may have replaced. */
  readonly address?: number;
}

export class Settings {
  readonly accumulator: Values;
  private readonly writersOf = memoized((parameter) => this.last((cell) => mayWriteAxisParameter(cell, parameter)));
  private readonly storersOf = memoized((parameter) =>
    this.last(({ opcode, type, motor }) => opcode === Opcode.STAP && type === parameter && motor === 0),
  );

  /** `flow` is the view of this axis. */
  constructor(
    private readonly profile: Profile,
    private readonly flow: Flow,
    private readonly axis = 0,
  ) {
    this.accumulator = track(flow, {
      initially: UNKNOWN,
      saved: true,
      after: (cell) => {
        if (cell.opcode === Opcode.CALC && cell.type === Operation.LOAD) return cell.value;
        return writesAccumulator(cell) || hasUnknownEffect(cell) ? UNKNOWN : undefined;
      },
    });
  }

  /** What a SAP, SGP, AAP, AGP or RSAP writes, or UNKNOWN. */
  written(address: number): number {
    const { opcode, value } = this.flow.at(address);
    if (opcode === Opcode.SAP || opcode === Opcode.SGP) return value;
    if (opcode === Opcode.RSAP) return this.restored(address);
    if (opcode !== Opcode.AAP && opcode !== Opcode.AGP) return UNKNOWN;
    return certain(this.accumulator(address)) ?? UNKNOWN;
  }

  /** What a parameter acts as after the write at this address, or UNKNOWN. */
  taken(address: number): number {
    const [parameter, value] = [this.profile.parameterOf(this.flow.at(address)), this.written(address)];
    return parameter && value !== UNKNOWN ? nearestValid(parameter, cutToRegister(parameter, value)) : UNKNOWN;
  }

  /** The values that an axis parameter can have when an instruction is reached. */
  possible(parameter: number, address: number): Setting[] {
    return this.writersOf(parameter)(address).map((writer) => {
      if (writer === NEVER_SET) return { value: this.axisProfile.parameter(parameter)?.default ?? UNKNOWN };
      return writer === UNKNOWN ? { value: UNKNOWN } : { value: this.taken(writer), address: writer };
    });
  }

  private get axisProfile(): AxisProfile {
    return this.profile.axisProfiles[this.axis] ?? this.profile.axisProfiles[0];
  }

  /** What an RSAP brings back, if the program has itself set and stored the parameter. */
  private restored(address: number): number {
    const { type } = this.flow.at(address);
    const storer = certain(this.storersOf(type)(address)) ?? NEVER_SET;
    const writer = storer === NEVER_SET ? NEVER_SET : (certain(this.writersOf(type)(storer)) ?? NEVER_SET);
    return writer === NEVER_SET || this.flow.at(writer).opcode === Opcode.RSAP ? UNKNOWN : this.written(writer);
  }

  /** The address of the last instruction for which `test` holds. */
  private last(test: (cell: Instruction) => boolean): Values {
    const { flow } = this;
    const isSet = flow.instructions.some(test);
    const values =
      (!isSet && NOTHING_SET.get(flow.next)) ||
      track(flow, { initially: NEVER_SET, after: (cell, _before, at) => (test(cell) ? at : undefined) });
    if (!isSet) NOTHING_SET.set(flow.next, values);
    return values;
  }
}
