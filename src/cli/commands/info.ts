// tmcl info: what a module is, and what it is doing.

import type { Command } from 'commander';
import { BOTH_SWITCHES_CLOSED } from '../../host/motion/causes.js';
import type { AxisParameterName } from '../../profile/axis-parameters.js';
import { isKnown } from '../../profile/modules.js';
import { pinTitle } from '../../profile/ports.js';
import type { Profile } from '../../profile/profile.js';
import { describeValue, type Scale } from '../../profile/units.js';
import { readScales } from '../../settings/read.js';
import { addModuleOptions, type ModuleFlags } from '../module/flags.js';
import { type Info, type ModuleInfo, readModuleInfo } from '../module/module-info.js';
import { withModule } from '../module/with-module.js';
import { formatTable, print, printJson, tell } from '../output.js';

type Row = [title: string, text: string];

function plainIn(info: Info): (key: string, unit?: string) => string {
  return (key, unit = '') => {
    const value = info[key];
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    return value === undefined ? 'unknown' : `${Array.isArray(value) ? value.join(', ') || 'none' : value}${unit}`;
  };
}

function axisRows(profile: Profile, axis: number, { info, values }: ModuleInfo['axes'][number], scale?: Scale): Row[] {
  const plain = plainIn(info);
  const measured = (name: AxisParameterName): string => {
    const value = values[name];
    if (value === undefined) return 'unknown';
    return scale ? `${value} (${describeValue(profile, profile.parameter(name), value, scale)})` : String(value);
  };
  const ifItHas = (name: AxisParameterName, ...row: Row): Row[] => (profile.axis(axis).has(name) ? [row] : []);
  const home = info.homeSwitch === undefined ? '' : `, home ${plain('homeSwitch')}`;
  const bothClosed = info.leftSwitch === 1 && info.rightSwitch === 1 ? `; ${BOTH_SWITCHES_CLOSED}` : '';
  return [
    ['Mode', info.searching ? 'reference search' : plain('rampMode')],
    ['Position', measured('actualPosition')],
    ['Target', measured('targetPosition')],
    ...ifItHas('encoderPosition', 'Encoder', measured('encoderPosition')),
    ['Speed', `${measured('actualSpeed')}; moves run at ${measured('maxPositioningSpeed')}`],
    ['Acceleration', measured('maxAcceleration')],
    ...ifItHas('maxCurrent', 'Current', `${measured('maxCurrent')}; standby ${measured('standbyCurrent')}`),
    ...ifItHas('microstepResolution', 'Resolution', measured('microstepResolution')),
    ['Switches', `left ${plain('leftSwitch')}, right ${plain('rightSwitch')}${home}${bothClosed}`],
    ...(profile.axes > 1 ? ifItHas('driverFlags', 'Driver', `faults: ${plain('driverFaults')}`) : []),
  ];
}

function formatInfo(
  profile: Profile,
  { info, axes }: ModuleInfo,
  scales: readonly (Scale | undefined)[],
  where: string,
): string {
  const plain = plainIn(info);
  const pins = (names: readonly string[]): string => names.map((name) => `${pinTitle(name)} ${plain(name)}`).join(', ');
  const model = isKnown(profile) ? profile.name : 'a model that tmcl-kit does not know';
  const head: Row[] = [
    ['Module', `${plain('version')}, ${where}`],
    ['Model', `${model}, with ${profile.axes === 1 ? 'one axis' : `${profile.axes} axes`}`],
    ['Serial', `address ${plain('address')}, ${plain('baudRate', ' baud')}`],
    ['CAN', `ID ${plain('canId')}, reply ID ${plain('canReplyId')}, ${plain('canBitRate', ' bit/s')}`],
    ['Program', `${plain('state')} at address ${plain('pc')}; autostart: ${plain('autostart')}`],
    ['Memory', `protection: ${plain('protection')}; EEPROM locked: ${plain('eepromLocked')}`],
  ];
  const tail: Row[] = [
    ['Inputs', `${pins(profile.inputNames)} of ${profile.analogueMax}`],
    ['Outputs', pins(profile.outputNames)],
    ['Supply', plain('supplyVolts', ' V')],
  ];
  const ofAxes = axes.map((axis, number) => axisRows(profile, number, axis, scales[number]));
  if (axes.length > 1) {
    return formatTable([...head, ...tail, ...ofAxes.flatMap((rows, number) => [[], [`Axis ${number}`], ...rows])]);
  }
  const driver: Row = ['Driver', `temperature ${plain('temperatureCelsius', ' °C')}; faults: ${plain('driverFaults')}`];
  return formatTable([...head, ...ofAxes.flat(), ...tail, driver]);
}

export function define(command: Command): void {
  command.option('--json', 'print the same as JSON');
  addModuleOptions(command, 'tmcl info --port twin:', 'tmcl info --port /dev/ttyUSB0 --baud 115200 --address 3');
  command.action((flags: ModuleFlags) =>
    withModule(flags, async (module, signal) => {
      const found = await readModuleInfo(module, signal);
      const { profile } = module;
      if (flags.json)
        return printJson({ ...found.info, ...(profile.axes > 1 && { axes: found.axes.map(({ info }) => info) }) });
      print(formatInfo(profile, found, await readScales(module, { signal }), module.session().where));
      if (profile.currentCaveat) tell(`note: ${profile.currentCaveat}`);
    }),
  );
}
