// Finds the baud rate and the address of the first module on a port.
import { AbortError, HostError } from '../../../host/errors.js';
import type { ModuleOptions } from '../../../host/module.js';
import type { LineOptions, Port } from '../../../host/port.js';
import type { FoundModule } from '../../../host/scan.js';
import { scanPorts } from '../../../host/scan-ports.js';
import type { RequestOf } from '../requests.js';
import type { Work } from '../workbench.js';

const ADDRESSES = Array.from({ length: 255 }, (_, index) => index + 1);

export async function findModule(
  port: Port,
  { baudRate, address, canBitRate }: RequestOf<'connect'>,
  { signal, report }: Work,
): Promise<ModuleOptions & LineOptions> {
  const found: { baudRate?: number; module: FoundModule }[] = [];
  const failures: string[] = [];
  const enough = new AbortController();
  const end = (): void => enough.abort();
  signal.addEventListener('abort', end);
  try {
    await scanPorts([port], {
      addresses: address === undefined ? ADDRESSES : [address],
      baudRates: baudRate === undefined ? undefined : [baudRate],
      canBitRate,
      signal: enough.signal,
      onProgress: (text, fraction) => report({ text: `Looking for a module: ${text}`, fraction }),
      onFailure: (message) => failures.push(message),
      onFound(_, rate, module) {
        found.push({ baudRate: rate, module });
        end();
      },
    });
  } catch (error) {
    if (!(error instanceof AbortError)) throw error;
  } finally {
    signal.removeEventListener('abort', end);
  }
  const [first] = found;
  if (signal.aborted) throw new AbortError(signal);
  if (!first) throw new HostError(failures[0] ?? `No module answers on ${port.name}. Check its supply and its cable.`);
  if (first.module.replies > 1) {
    throw new HostError(`Several modules have the address ${first.module.address}. Leave only one of them connected.`);
  }
  return { baudRate: first.baudRate, address: first.module.address, canBitRate };
}
