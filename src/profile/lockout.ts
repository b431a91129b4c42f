// The settings whose change can cut a host off from the module.
import { AsciiSetting, Bank, Setting } from './global-parameters.js';
import type { ParameterSpec } from './parameter.js';
import type { Profile } from './profile.js';
import { describeValue } from './units.js';

// biome-ignore format: a table
const LINK_SETTINGS: readonly number[] = [
  Setting.baudRate, Setting.serialAddress, Setting.asciiMode, Setting.canBitRate, Setting.canId, Setting.canReplyId,
  Setting.hostAddress,
];

function describeChange(profile: Profile, parameter: ParameterSpec, value: number | undefined): string | undefined {
  if (value === undefined) return `may change the ${parameter.title}`;
  if (parameter.number === Setting.asciiMode) {
    return value & AsciiSetting.startInAscii ? 'makes the module start up in ASCII mode' : undefined;
  }
  // Writing the factory value is left alone: it is the way back in.
  if (value === parameter.default) return undefined;
  return `sets the ${parameter.title} to ${describeValue(profile, parameter, value, profile.factoryScale) ?? value}`;
}

/** How this write can lock a host out, if it can. `value` is undefined where it is not known. */
export function lockoutBy(profile: Profile, parameter: ParameterSpec, value: number | undefined): string | undefined {
  const isLinkSetting = parameter.bank === Bank.settings && LINK_SETTINGS.includes(parameter.number);
  const change = isLinkSetting ? describeChange(profile, parameter, value) : undefined;
  return change && `this ${change}; that is stored at once, and can lock the host out`;
}
