// Everything that GAP, GGP, GIO, GCO and RFS STATUS can read, as functions of the time that change nothing.
import { COORDINATES } from '../../profile/family.js';
import { Bank, type SettingName } from '../../profile/global-parameters.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { Port, type PortSpec } from '../../profile/ports.js';
import { type Instruction, Opcode, SearchAction } from '../../protocol/instructions.js';
import { reversalOf } from '../axis/reversals.js';
import type { Reader } from '../clock.js';
import type { Needs } from './parts.js';

type GlobalParts = Needs<'ram' | 'settings' | 'interrupts' | 'interpreter'>;
type PortParts = Needs<'profile' | 'world' | 'ram' | 'inputs'>;
export type ReadableParts = GlobalParts & PortParts & Needs<'axes'>;

export interface Read {
  valueAt: Reader;
  /** Only for a value that can change between events. From the time given until this one it does not turn round. */
  reversalUs?: ((nowUs: number) => number) | undefined;
  /** It draws a note, as a parameter of later firmware does. */
  isNoted?: boolean;
  /** It may set the value to 0. */
  clears?: boolean;
}

const LOGIC_VOLTS = 5;

/** Reading them changes them, or needs a register that the fast path keeps to itself. */
const IMPURE: readonly string[] = ['randomNumber', 'programCounter'];
/** Less than the 49 days after which the tick timer has the same value again. */
const TICK_TIMER_SPAN_US = 1e12;

export function globalReader(parts: GlobalParts, { bank, number, name }: ParameterSpec): Reader {
  const { ram, settings, interrupts, interpreter } = parts;
  if (bank === Bank.variables) return () => ram.variables[number] ?? 0;
  if (bank === Bank.interrupts) return () => interrupts.setting(number);
  if (name === 'applicationStatus') return () => interpreter.state.mode;
  if (name === 'downloadMode') return () => Number(ram.downloading);
  if (name === 'programCounter') return () => interpreter.state.pc;
  if (name === 'tickTimer') return (timeUs) => settings.tickTimerAt(timeUs);
  return () => settings.state.registers.written[name as SettingName];
}

export function portReader({ profile, world, ram, inputs }: PortParts, { kind, port, fullScale }: PortSpec): Reader {
  const { analogueMax } = profile;
  const raw = (value: number, full: number): number =>
    Math.max(0, Math.min(analogueMax, Math.round((value / full) * analogueMax)));
  const bit = (bits: number): number => (port === Port.all ? bits : (bits >> port) & 1);
  switch (kind) {
    case 'output':
    case 'setting':
      return () => bit(ram.outputs);
    case 'digital':
      return () => bit(inputs.state.high);
    case 'shutdown':
      return () => Number(world.shutdown === 'high');
    case 'supply':
      return () => (fullScale ? raw(world.supplyVolts, fullScale) : Math.round(world.supplyVolts * 10) | 0);
    case 'logicSupply':
      return () => raw(LOGIC_VOLTS, fullScale ?? LOGIC_VOLTS);
    case 'temperature':
      return () => (fullScale ? raw(world.temperatureCelsius, fullScale) : Math.round(world.temperatureCelsius) | 0);
    default:
      return () => inputs.levelOf(kind);
  }
}

/** For an instruction that reads something valid. */
export function readOf(parts: ReadableParts, { opcode, type, motor }: Instruction): Read | undefined {
  const { profile, axes } = parts;
  const axis = axes[motor];
  if (opcode === Opcode.GAP) {
    const spec = axis?.parts.axisProfile.parameter(type);
    if (!axis || !spec) return undefined;
    return {
      valueAt: axis.reader(spec.name),
      reversalUs: reversalOf(axis.parts, spec.name),
      isNoted: spec.origin === 'later',
      clears: spec.name === 'extendedErrorFlags',
    };
  }
  if (opcode === Opcode.GGP) {
    const spec = profile.globalParameter(type, motor);
    if (!spec || IMPURE.includes(spec.name)) return undefined;
    const reversalUs = spec.name === 'tickTimer' ? (nowUs: number): number => nowUs + TICK_TIMER_SPAN_US : undefined;
    return { valueAt: globalReader(parts, spec), reversalUs, isNoted: spec.origin === 'later' };
  }
  const port = opcode === Opcode.GIO && profile.portOf({ opcode, type, motor });
  if (port) return { valueAt: portReader(parts, port) };
  if (opcode === Opcode.GCO && axis && type < COORDINATES) return { valueAt: () => axis.coordinates[type] ?? 0 };
  if (opcode === Opcode.RFS && axis && type === SearchAction.STATUS)
    return { valueAt: () => axis.motion.search.state.phase };
  return undefined;
}
