// What `tmcl info` reads from a module. What the module refuses is left out.

import { StatusError } from '../../host/errors.js';
import { identify } from '../../host/identity.js';
import type { Module } from '../../host/module.js';
import { readSupplyVolts } from '../../host/motion/causes.js';
import { readHomeInput } from '../../host/motion/switch-history.js';
import type { Session } from '../../host/session.js';
import { RampMode } from '../../profile/axis-parameters.js';
import { BAUD_RATES, CAN_BIT_RATES, Protection } from '../../profile/global-parameters.js';
import { PortBank, TEMPERATURE_PORT } from '../../profile/ports.js';
import type { ParameterName } from '../../profile/profile.js';
import { programStateName } from '../../protocol/control.js';
import { Opcode } from '../../protocol/instructions.js';
import { wireReader } from '../../recording/wire-signals.js';
import { readParameters } from '../../settings/read.js';

// biome-ignore format: a table
const NAMES: readonly ParameterName[] = [
  'applicationStatus', 'programCounter', 'autostart', 'codeProtection', 'eepromLock', 'actualPosition', 'targetPosition',
  'actualSpeed', 'encoderPosition', 'rampMode', 'leftSwitch', 'rightSwitch', 'driverFlags', 'maxPositioningSpeed',
  'maxAcceleration', 'maxCurrent', 'standbyCurrent', 'microstepResolution', 'serialAddress', 'baudRate', 'canId',
  'canReplyId', 'canBitRate',
];

export type Values = Partial<Record<ParameterName, number>>;
export type Info = Record<string, string | number | boolean | string[] | undefined>;

export interface ModuleInfo {
  /** Of the whole module, and of axis 0. */
  info: Info;
  axes: { info: Info; values: Values }[];
}

const namesOfBits = (bits: Record<string, number>, value = 0): string[] =>
  Object.keys(bits).filter((name) => value & (bits[name] ?? 0));

function unlessRefused(reading: Promise<number>): Promise<number | undefined> {
  return reading.catch((error: unknown) => {
    if (error instanceof StatusError) return undefined;
    throw error;
  });
}

async function readAxisInfo(session: Session, values: Values): Promise<Info> {
  const { standstill, stall, ...faults } = session.profile.driver.flags;
  const hasHome = session.axisProfile.switchInputs.home !== undefined;
  return {
    position: values.actualPosition,
    target: values.targetPosition,
    speed: values.actualSpeed,
    encoder: values.encoderPosition,
    rampMode: Object.entries(RampMode).find(([, mode]) => mode === values.rampMode)?.[0],
    searching: await session.searching(),
    leftSwitch: values.leftSwitch,
    rightSwitch: values.rightSwitch,
    homeSwitch: hasHome ? await unlessRefused(readHomeInput(session)) : undefined,
    driverFaults: namesOfBits(faults, values.driverFlags),
  };
}

export async function readModuleInfo(module: Module, signal: AbortSignal): Promise<ModuleInfo> {
  const session = module.session({ signal });
  const profile = await identify(session);
  const read = async (specs: Parameters<typeof readParameters>[1]): Promise<Values> => {
    const readings = await readParameters(
      module,
      specs.filter(({ name }) => NAMES.includes(name as ParameterName)),
      { signal },
    );
    return Object.fromEntries(readings.map(({ spec, value }) => [spec.name, value]));
  };
  const settings = await read(profile.settings);
  const axes: ModuleInfo['axes'] = [];
  for (const axis of session.everyAxis()) {
    const values = await read(axis.axisProfile.parameters);
    axes.push({ values, info: await readAxisInfo(axis, values) });
  }
  const pins: Info = {};
  for (const name of [...profile.inputNames, ...profile.outputNames]) {
    pins[name] = await unlessRefused(wireReader(profile, name)(session, []));
  }
  const tellsTemperature = profile.ports.includes(TEMPERATURE_PORT);
  const info = {
    version: await module.version({ signal }),
    address: settings.serialAddress,
    baudRate: BAUD_RATES[settings.baudRate ?? -1],
    canId: settings.canId,
    canReplyId: settings.canReplyId,
    canBitRate: CAN_BIT_RATES[settings.canBitRate ?? -1],
    state: programStateName(settings.applicationStatus ?? 0),
    pc: settings.programCounter,
    autostart: settings.autostart === 1,
    protection: namesOfBits(Protection, settings.codeProtection),
    eepromLocked: settings.eepromLock === 1,
    ...axes[0]?.info,
    ...pins,
    supplyVolts: await readSupplyVolts(session),
    temperatureCelsius: tellsTemperature
      ? await session.tryRead(Opcode.GIO, TEMPERATURE_PORT.port, PortBank.analogue)
      : undefined,
  };
  return { info, axes };
}
