// tmcl info: what a module is, and what it is doing.
import type { Command } from 'commander';
import type { Module } from '../../host/module.js';
import { BOTH_SWITCHES_CLOSED, readSupplyVolts } from '../../host/motion/causes.js';
import { DriverFlag, RampMode } from '../../profile/axis-parameters.js';
import { BAUD_RATES, CAN_BIT_RATES, Protection } from '../../profile/global-parameters.js';
import { Port, PortBank } from '../../profile/ports.js';
import type { ParameterName, Profile } from '../../profile/profile.js';
import { describeValue, type Scale } from '../../profile/units.js';
import { programStateName } from '../../protocol/control.js';
import { Opcode } from '../../protocol/instructions.js';
import { readParameters } from '../../settings/read.js';
import { addModuleOptions, type ModuleFlags } from '../module/flags.js';
import { withModule } from '../module/with-module.js';
import { formatTable, print, printJson } from '../output.js';

// biome-ignore format: a table
const NAMES = [
  'applicationStatus', 'programCounter', 'autostart', 'codeProtection', 'eepromLock', 'actualPosition', 'targetPosition',
  'actualSpeed', 'encoderPosition', 'rampMode', 'leftSwitch', 'rightSwitch', 'driverFlags', 'maxPositioningSpeed',
  'maxAcceleration', 'maxCurrent', 'standbyCurrent', 'microstepResolution', 'serialAddress', 'baudRate', 'canId',
  'canReplyId', 'canBitRate',
] as const satisfies readonly ParameterName[];

type Values = Partial<Record<(typeof NAMES)[number], number>>;
type Info = Record<string, string | number | boolean | string[] | undefined>;

const namesOfBits = (bits: Record<string, number>, value = 0): string[] =>
  Object.keys(bits).filter((name) => value & (bits[name] ?? 0));

/** What the module refuses is left out. */
async function gather(module: Module, values: Values, signal: AbortSignal): Promise<Info> {
  const session = module.session({ signal });
  const port = (number: number, bank: number): Promise<number | undefined> => session.tryRead(Opcode.GIO, number, bank);
  const { standstill, stall, ...faults } = DriverFlag;
  return {
    version: await module.version({ signal }),
    address: values.serialAddress,
    baudRate: BAUD_RATES[values.baudRate ?? -1],
    canId: values.canId,
    canReplyId: values.canReplyId,
    canBitRate: CAN_BIT_RATES[values.canBitRate ?? -1],
    state: programStateName(values.applicationStatus ?? 0),
    pc: values.programCounter,
    autostart: values.autostart === 1,
    protection: namesOfBits(Protection, values.codeProtection),
    eepromLocked: values.eepromLock === 1,
    position: values.actualPosition,
    target: values.targetPosition,
    speed: values.actualSpeed,
    encoder: values.encoderPosition,
    rampMode: Object.entries(RampMode).find(([, mode]) => mode === values.rampMode)?.[0],
    searching: await session.searching(),
    leftSwitch: values.leftSwitch,
    rightSwitch: values.rightSwitch,
    in0: await port(0, PortBank.analogue),
    in1: await port(1, PortBank.analogue),
    out0: await port(0, PortBank.outputs),
    out1: await port(1, PortBank.outputs),
    driverFaults: namesOfBits(faults, values.driverFlags),
    supplyVolts: await readSupplyVolts(session),
    temperatureCelsius: await port(Port.temperature, PortBank.analogue),
  };
}

function formatInfo(profile: Profile, info: Info, values: Values, scale: Scale | undefined, where: string): string {
  const plain = (key: string, unit = ''): string => {
    const value = info[key];
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    return value === undefined ? 'unknown' : `${Array.isArray(value) ? value.join(', ') || 'none' : value}${unit}`;
  };
  const measured = (name: keyof Values): string => {
    const value = values[name];
    if (value === undefined) return 'unknown';
    return scale ? `${value} (${describeValue(profile, profile.parameter(name), value, scale)})` : String(value);
  };
  const bothClosed = info.leftSwitch === 1 && info.rightSwitch === 1;
  return formatTable([
    ['Module', `${plain('version')}, ${where}`],
    ['Serial', `address ${plain('address')}, ${plain('baudRate', ' baud')}`],
    ['CAN', `ID ${plain('canId')}, reply ID ${plain('canReplyId')}, ${plain('canBitRate', ' bit/s')}`],
    ['Program', `${plain('state')} at address ${plain('pc')}; autostart: ${plain('autostart')}`],
    ['Memory', `protection: ${plain('protection')}; EEPROM locked: ${plain('eepromLocked')}`],
    ['Mode', info.searching ? 'reference search' : plain('rampMode')],
    ['Position', measured('actualPosition')],
    ['Target', measured('targetPosition')],
    ['Encoder', measured('encoderPosition')],
    ['Speed', `${measured('actualSpeed')}; moves run at ${measured('maxPositioningSpeed')}`],
    ['Acceleration', measured('maxAcceleration')],
    ['Current', `${measured('maxCurrent')}; standby ${measured('standbyCurrent')}`],
    ['Resolution', measured('microstepResolution')],
    [
      'Switches',
      `left ${plain('leftSwitch')}, right ${plain('rightSwitch')}${bothClosed ? `; ${BOTH_SWITCHES_CLOSED}` : ''}`,
    ],
    ['Inputs', `IN_0 ${plain('in0')}, IN_1 ${plain('in1')} of ${profile.analogueMax}`],
    ['Outputs', `OUT_0 ${plain('out0')}, OUT_1 ${plain('out1')}`],
    ['Supply', plain('supplyVolts', ' V')],
    ['Driver', `temperature ${plain('temperatureCelsius', ' °C')}; faults: ${plain('driverFaults')}`],
  ]);
}

export function define(command: Command): void {
  command.option('--json', 'print the same as JSON');
  addModuleOptions(command, 'tmcl info --port twin:', 'tmcl info --port /dev/ttyUSB0 --baud 115200 --address 3');
  command.action((flags: ModuleFlags) =>
    withModule(flags, async (module, signal) => {
      const readings = await readParameters(module, NAMES.map(module.profile.parameter), { signal });
      const values: Values = Object.fromEntries(readings.map(({ spec, value }) => [spec.name, value]));
      const info = await gather(module, values, signal);
      if (flags.json) printJson(info);
      else print(formatInfo(module.profile, info, values, await module.scale({ signal }), module.session().where));
    }),
  );
}
