// Everything that GAP, GGP, GIO and GCO can read, as functions of the time that change nothing.
import { type AxisParameterName, axisParameter } from '../../profile/axis-parameters.js';
import { Bank, type GlobalParameterName, globalParameter, Setting } from '../../profile/global-parameters.js';
import { COORDINATES, ENCODER_STEPS } from '../../profile/module.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { DIGITAL_THRESHOLD, Port, PortBank, portSpec } from '../../profile/ports.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import type { Board } from '../board.js';
import { markAt } from '../chips/encoder.js';
import { speedAt } from '../chips/segment.js';

/** Good for any time from now until the next event. */
export type Reader = (board: Board, timeUs: number) => number;

const MEASUREMENTS: Partial<Record<AxisParameterName, Reader>> = {
  actualPosition: ({ motion }, timeUs) => motion.ramp.positionAt(timeUs),
  targetSpeed: ({ motion: { ramp }, registers }, timeUs) =>
    ramp.inVelocityMode ? registers.written.targetSpeed : ramp.targetSpeedAt(timeUs),
  actualSpeed: ({ motion }, timeUs) => motion.ramp.speedAt(timeUs),
  positionReached: ({ motion, registers }, timeUs) =>
    Number(motion.ramp.positionAt(timeUs) === registers.acting.targetPosition),
  referenceSwitch: ({ motion }) => motion.switches.state.leftInput,
  rightSwitch: ({ motion }) => motion.switches.state.rightInput,
  leftSwitch: ({ motion }) => motion.switches.state.leftInput,
  actualAcceleration: ({ motion: { ramp }, registers }, timeUs) => {
    const { slope, decay } = ramp.segment;
    const share = decay > 0 ? (decay * speedAt(ramp.segment, timeUs)) / ramp.state.limits.slew : Number(slope !== 0);
    return Math.round(share * registers.acting.maxAcceleration);
  },
  actualCurrent: ({ motion }) => motion.drive.driver.coolStep.state.level,
  loadValue: ({ motion }, timeUs) => motion.drive.readingAt(timeUs),
  driverFlags: ({ motion: { drive } }, timeUs) =>
    drive.driver.flagsAt(timeUs, drive.source.direction !== 0 && drive.readingAt(timeUs) === 0),
  encoderPosition: ({ motion: { drive } }, timeUs) => drive.encoder.valueAt(drive.shaftFineAt(timeUs)),
  absoluteEncoder: ({ motion }, timeUs) =>
    markAt(motion.drive.shaftFineAt(timeUs), ENCODER_STEPS) & (ENCODER_STEPS - 1),
};

const STATUS: Partial<Record<GlobalParameterName, Reader>> = {
  applicationStatus: ({ interpreter }) => interpreter.state.mode,
  downloadMode: ({ ram }) => Number(ram.downloading),
  programCounter: ({ interpreter }) => interpreter.state.pc,
  tickTimer: ({ settings }, timeUs) => settings.tickTimerAt(timeUs),
};

export function axisReader({ name }: ParameterSpec<AxisParameterName>): Reader {
  return MEASUREMENTS[name] ?? (({ registers }) => registers.written[name]);
}

export function globalReader({ bank, number, name }: ParameterSpec): Reader {
  if (bank === Bank.variables) return ({ ram }) => ram.variables[number] ?? 0;
  if (bank === Bank.interrupts) return ({ interrupts }) => interrupts.setting(number);
  return STATUS[name as GlobalParameterName] ?? (({ settings }) => settings.state.written[name as GlobalParameterName]);
}

export const digital = (level: number): number => Number(level >= DIGITAL_THRESHOLD);

/** The port must exist. */
export function portReader(port: number, bank: number): Reader {
  if (bank === PortBank.outputs) return ({ ram }) => (port === Port.all ? ram.outputs : (ram.outputs >> port) & 1);
  if (port === Port.all) return ({ world }) => digital(world.in0) | (digital(world.in1) << 1);
  if (port === Port.shutdown) return ({ world }) => Number(world.shutdown === 'high');
  if (port === Port.supply) return ({ world }) => Math.round(world.supplyVolts * 10) | 0;
  if (port === Port.temperature) return ({ world }) => Math.round(world.temperatureCelsius) | 0;
  const level: Reader = port === 0 ? ({ world }) => world.in0 : ({ world }) => world.in1;
  return bank === PortBank.analogue ? level : (board, timeUs) => digital(level(board, timeUs));
}

/** The reader for an instruction that reads something valid, changes and reports nothing, and needs no interpreter register. */
export function pureRead({ opcode, type, motor }: Instruction): Reader | undefined {
  if (opcode === Opcode.GAP && motor === 0) {
    const spec = axisParameter(type);
    return spec && spec.name !== 'extendedErrorFlags' && spec.origin !== 'later' ? axisReader(spec) : undefined;
  }
  if (opcode === Opcode.GGP) {
    const spec = globalParameter(type, motor);
    const special = motor === Bank.settings && (type === Setting.randomNumber || type === Setting.programCounter);
    return spec && !special && spec.origin !== 'later' ? globalReader(spec) : undefined;
  }
  if (opcode === Opcode.GIO && portSpec(type, motor)) return portReader(type, motor);
  if (opcode === Opcode.GCO && motor === 0 && type < COORDINATES) return ({ ram }) => ram.coordinates[type] ?? 0;
  return undefined;
}
