// Everything that GAP, GGP, GIO and GCO can read, as functions of the time that change nothing.
import { COORDINATES } from '../../profile/family.js';
import { Bank, type GlobalParameterName } from '../../profile/global-parameters.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { Port, PortBank } from '../../profile/ports.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import type { Reader } from '../clock.js';
import { INPUTS } from '../world.js';
import type { Needs } from './parts.js';

type GlobalParts = Needs<'ram' | 'settings' | 'interrupts' | 'interpreter'>;
type PortParts = Needs<'profile' | 'world' | 'ram'>;
export type ReadableParts = GlobalParts & PortParts & Needs<'axes'>;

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
  return () => settings.state.registers.written[name as GlobalParameterName];
}

/** The inputs as bits. */
export function digitalInputs({ profile, world }: Needs<'profile' | 'world'>): number {
  return Number(world.in0 >= profile.digitalThreshold) | (Number(world.in1 >= profile.digitalThreshold) << 1);
}

/** The port must exist. */
export function portReader(parts: PortParts, port: number, bank: number): Reader {
  const { world, ram } = parts;
  if (bank === PortBank.outputs) return () => (port === Port.all ? ram.outputs : (ram.outputs >> port) & 1);
  if (port === Port.all) return () => digitalInputs(parts);
  if (port === Port.shutdown) return () => Number(world.shutdown === 'high');
  if (port === Port.supply) return () => Math.round(world.supplyVolts * 10) | 0;
  if (port === Port.temperature) return () => Math.round(world.temperatureCelsius) | 0;
  if (bank === PortBank.digital) return () => (digitalInputs(parts) >> port) & 1;
  const input = INPUTS[port];
  return () => (input ? world[input] : 0);
}

/** The reader for an instruction that reads something valid, and changes and reports nothing. */
export function pureRead(parts: ReadableParts, { opcode, type, motor }: Instruction): Reader | undefined {
  const { profile, axes } = parts;
  const axis = axes[motor];
  const isPure = ({ name, origin }: ParameterSpec): boolean => origin !== 'later' && !IMPURE.includes(name);
  if (opcode === Opcode.GAP) {
    const spec = profile.axisParameter(type);
    return spec && isPure(spec) ? axis?.reader(spec.name) : undefined;
  }
  if (opcode === Opcode.GGP) {
    const spec = profile.globalParameter(type, motor);
    return spec && isPure(spec) ? globalReader(parts, spec) : undefined;
  }
  if (opcode === Opcode.GIO && profile.port(type, motor)) return portReader(parts, type, motor);
  if (opcode === Opcode.GCO && axis && type < COORDINATES) return () => axis.coordinates[type] ?? 0;
  return undefined;
}
