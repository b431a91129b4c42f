// Why a motor is not getting there, found by asking the module.
import { AxisParam, DriverFlag, ExtendedError } from '../../profile/axis-parameters.js';
import { Setting, ShutdownPolarity } from '../../profile/global-parameters.js';
import { Port, PortBank } from '../../profile/ports.js';
import { instruction, Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import { type MotionFailure, OutcomeUnknownError } from '../errors.js';
import type { Session } from '../session.js';

export interface Cause {
  reason: MotionFailure;
  text: string;
}

export const TAKEN_OVER: Cause = { reason: 'interrupted', text: 'another command took over the motor' };

export const BOTH_SWITCHES_CLOSED =
  'both limit switches read as closed, which usually means a loose cable or the wrong switch polarity';

const DRIVER_FAULTS = [
  [DriverFlag.overtemperature, 'the driver is too hot'],
  [DriverFlag.shortA | DriverFlag.shortB, 'a coil is shorted to ground'],
  [DriverFlag.openLoadA | DriverFlag.openLoadB, 'a coil is open'],
] as const;

/** The manual does not list this reading. Sending -1 exposes a module that merely echoes the value. */
export async function readSupplyVolts(session: Session): Promise<number | undefined> {
  const { status, value } = await session.send(instruction(Opcode.GIO, Port.supply, PortBank.analogue, -1));
  return status === Status.ok && value >= 0 ? value / 10 : undefined;
}

export async function supplyCause(session: Session): Promise<Cause | undefined> {
  const volts = await readSupplyVolts(session);
  if (volts === undefined || volts >= session.profile.minSupplyVolts) return undefined;
  return { reason: 'supply', text: `the motor supply is off or too low (${volts} V)` };
}

export async function shutdownCause(session: Session): Promise<Cause | undefined> {
  const polarity = await session.tryRead(Opcode.GGP, Setting.shutdownPin);
  if (!polarity) return undefined;
  const level = await session.tryRead(Opcode.GIO, Port.shutdown, PortBank.digital);
  if (level !== Number(polarity === ShutdownPolarity.activeHigh)) return undefined;
  return { reason: 'driver', text: `the shutdown input holds the motor (see global parameter ${Setting.shutdownPin})` };
}

/** What keeps the current from the motor, if anything does. */
export async function powerCause(session: Session): Promise<Cause | undefined> {
  const outside = (await supplyCause(session)) ?? (await shutdownCause(session));
  if (outside) return outside;
  const flags = (await session.tryRead(Opcode.GAP, AxisParam.driverFlags)) ?? 0;
  const fault = DRIVER_FAULTS.find(([bits]) => flags & bits)?.[1];
  if (fault) return { reason: 'driver', text: fault };
  if ((await session.tryRead(Opcode.GAP, AxisParam.chopperOffTime)) !== 0) return undefined;
  return { reason: 'driver', text: 'the power stage is off, as the chopper off time is 0' };
}

/** For a motor that stands although nobody here stopped it. Reading the flags clears them. */
export async function stopCause(session: Session): Promise<Cause> {
  const flags = await session.tryRead(Opcode.GAP, AxisParam.extendedErrorFlags).catch((error: unknown) => {
    if (error instanceof OutcomeUnknownError) return undefined;
    throw error;
  });
  const power = await powerCause(session);
  if (power) return power;
  if ((flags ?? 0) & ExtendedError.stall) return { reason: 'stall', text: 'stallGuard2 stopped the motor on a stall' };
  if ((flags ?? 0) & ExtendedError.deviation) {
    return { reason: 'deviation', text: 'the encoder deviation check stopped the motor' };
  }
  return { reason: 'interrupted', text: 'another command, the shutdown input or a heartbeat stopped the motor' };
}

/** A setting with which the ramp generator never starts. */
export async function settingCause(session: Session, speedParameter: number): Promise<Cause | undefined> {
  if ((await session.axis(AxisParam.maxAcceleration)) === 0) return { reason: 'stuck', text: 'the acceleration is 0' };
  if ((await session.axis(speedParameter)) !== 0) return undefined;
  return { reason: 'stuck', text: `the speed in axis parameter ${speedParameter} is 0` };
}

export async function switchCause(session: Session, position: number, rightward: boolean): Promise<Cause | undefined> {
  if ((await session.axis(rightward ? AxisParam.rightSwitch : AxisParam.leftSwitch)) === 0) return undefined;
  if ((await session.axis(rightward ? AxisParam.rightSwitchDisable : AxisParam.leftSwitchDisable)) !== 0)
    return undefined;
  if (Math.abs(position) < ((await session.tryRead(Opcode.GAP, AxisParam.referenceSwitchTolerance)) ?? 0))
    return undefined;
  const side = rightward ? 'right' : 'left';
  const both = (await session.axis(rightward ? AxisParam.leftSwitch : AxisParam.rightSwitch)) !== 0;
  const text = `the ${side} limit switch stopped the motor${both ? `; ${BOTH_SWITCHES_CLOSED}` : ''}`;
  return { reason: `${side}Switch`, text };
}
