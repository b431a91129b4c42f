// Everything that GAP, GGP, GIO and GCO can read, as functions of the time that change nothing.
import { COORDINATES } from '../../profile/family.js';
import { Bank, type SettingName } from '../../profile/global-parameters.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { Port, type PortSpec } from '../../profile/ports.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import type { Reader } from '../clock.js';
import type { Needs } from './parts.js';

type GlobalParts = Needs<'ram' | 'settings' | 'interrupts' | 'interpreter'>;
type PortParts = Needs<'profile' | 'world' | 'ram' | 'inputs'>;
export type ReadableParts = GlobalParts & PortParts & Needs<'axes'>;

const LOGIC_VOLTS = 5;

/** Reading them changes them, or needs a register that the fast path keeps to itself. */
const IMPURE: readonly string[] = ['extendedErrorFlags', 'randomNumber', 'programCounter'];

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

/** The reader for an instruction that reads something valid, and changes and reports nothing. */
export function pureRead(parts: ReadableParts, { opcode, type, motor }: Instruction): Reader | undefined {
  const { profile, axes } = parts;
  const axis = axes[motor];
  const isPure = ({ name, origin }: ParameterSpec): boolean => origin !== 'later' && !IMPURE.includes(name);
  if (opcode === Opcode.GAP) {
    const spec = axis?.parts.axisProfile.parameter(type);
    return spec && isPure(spec) ? axis?.reader(spec.name) : undefined;
  }
  if (opcode === Opcode.GGP) {
    const spec = profile.globalParameter(type, motor);
    return spec && isPure(spec) ? globalReader(parts, spec) : undefined;
  }
  const port = opcode === Opcode.GIO && profile.portOf({ opcode, type, motor });
  if (port) return portReader(parts, port);
  if (opcode === Opcode.GCO && axis && type < COORDINATES) return () => axis.coordinates[type] ?? 0;
  return undefined;
}
