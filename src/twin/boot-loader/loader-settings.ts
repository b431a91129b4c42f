// The boot loader does not read the EEPROM. It has the factory settings, but for these.
import { BAUD_RATES, CAN_BIT_RATES } from '../../profile/global-parameters.js';
import { LOADER_LINK } from '../../protocol/boot-loader.js';

export const LOADER_SETTINGS = {
  serialAddress: LOADER_LINK.address,
  hostAddress: LOADER_LINK.hostAddress,
  baudRate: BAUD_RATES.indexOf(LOADER_LINK.baudRate),
  canId: LOADER_LINK.address,
  canReplyId: LOADER_LINK.canReplyId,
  canBitRate: Number(Object.keys(CAN_BIT_RATES).find((code) => CAN_BIT_RATES[+code] === LOADER_LINK.canBitRate)),
} as const;

/** What a module's replies are marked with. */
export type ReplyAddresses = Readonly<Record<'serialAddress' | 'hostAddress' | 'canId' | 'canReplyId', number>>;
