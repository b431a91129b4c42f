// A TARGET as an update needs it: opened again and again, at the firmware's rates or at the boot loader's.
import { LOADER_LINK } from '../protocol/boot-loader.js';
import type { PortOptions } from '../update/port.js';
import { scanTimingOf } from './client/scan-ports.js';
import { parseTarget } from './client/target.js';
import { type ConnectOptions, FACTORY_BAUD, transportOpener } from './connect.js';

export async function updatePortOf(text: string, options: ConnectOptions): Promise<PortOptions> {
  const target = parseTarget(text);
  const open = await transportOpener(target);
  const { canBitRate, canReplyId, baudRate } = LOADER_LINK;
  // With an adapter, the baud rate is that of the adapter, not of the module.
  const forLoader = { ...options, ...(target.slcan ? { canBitRate, canReplyId } : { baudRate }) };
  const isSerialLine = target.kind === 'serial' && !target.slcan;
  return {
    ...options,
    open: (rates) => open(rates === 'loader' ? forLoader : options),
    scanTiming: scanTimingOf(target, isSerialLine ? (options.baudRate ?? FACTORY_BAUD) : undefined),
  };
}
