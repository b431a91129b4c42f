// From a TARGET to a module.
import { AbortError } from '../host/errors.js';
import { Module, type ModuleOptions } from '../host/module.js';
import { type SlcanOptions, slcanTransport } from '../host/slcan-transport.js';
import type { Transport } from '../host/transport.js';
import { wholeNumber } from '../host/values.js';
import { openSerial } from './client/serial-transport.js';
import { parseTarget, type Target } from './client/target.js';
import { openTcp } from './client/tcp-transport.js';

export const FACTORY_BAUD = 9600;
/** Of the link to the adapter, not of the bus. USB adapters ignore it. */
const SLCAN_BAUD = 115_200;
export const BAUD_RANGE = [50, 12_000_000] as const;

export interface ConnectOptions extends ModuleOptions, SlcanOptions {
  /** Of a serial port. Default: 9600, or 115200 to an SLCAN adapter. */
  baudRate?: number;
  signal?: AbortSignal;
}

async function openBytes(target: Exclude<Target, { kind: 'twin' }>, options: ConnectOptions): Promise<Transport> {
  if (target.kind === 'tcp') return openTcp(target.host, target.port, options.signal);
  const { baudRate = target.slcan ? SLCAN_BAUD : FACTORY_BAUD } = options;
  return openSerial(target.path, wholeNumber('the baud rate', baudRate, ...BAUD_RANGE));
}

async function closingOnError<Result>(transport: Transport, build: () => Result): Promise<Result> {
  try {
    return build();
  } catch (error) {
    await transport.close();
    throw error;
  }
}

/** For opening a target several times, one after the other. A `twin:` is the same twin each time. */
export async function transportOpener(target: Target): Promise<(options: ConnectOptions) => Promise<Transport>> {
  if (target.kind === 'twin') {
    const { twinTransport } = await import('../simulation/twin-transport.js');
    const { Twin } = await import('../twin/twin.js');
    const twin = new Twin({ module: target.module });
    return async () => twinTransport(twin, { port: target.slcan ? 'can' : 'serial' });
  }
  return async (options) => {
    const bytes = await openBytes(target, options);
    return target.slcan ? closingOnError(bytes, () => slcanTransport(bytes, options)) : bytes;
  };
}

export async function openTransport(target: Target, options: ConnectOptions): Promise<Transport> {
  if (options.signal?.aborted) throw new AbortError(options.signal);
  return (await transportOpener(target))(options);
}

/**
 * Opens a device such as `/dev/ttyACM0` or `COM4`, `tcp://HOST:PORT`, `slcan:` followed by either, or `twin:` or
 * `twin:6110` for a fresh twin on virtual time. Nothing is sent to the module until the first call.
 */
export async function connect(target: string, options: ConnectOptions = {}): Promise<Module> {
  const transport = await openTransport(parseTarget(target), options);
  return closingOnError(transport, () => new Module(transport, options));
}
