// From a TARGET to a module.
import { AbortError } from '../host/errors.js';
import { Module, type ModuleOptions } from '../host/module.js';
import { baudRateOf, closingOnError, type LineOptions, type Port, portOver } from '../host/port.js';
import type { Rig } from '../twin/rig.js';
import { openSerial } from './client/serial-transport.js';
import { parseTarget } from './client/target.js';
import { openTcp } from './client/tcp-transport.js';

export interface ConnectOptions extends ModuleOptions, LineOptions {}

/** A `twin:` is the same twin each time that the port is opened, and stands on `rig`. */
export async function portNamed(name: string, rig?: Rig): Promise<Port> {
  const target = parseTarget(name);
  const { slcan } = target;
  const place = { name, slcan, isSerial: target.kind === 'serial' };
  if (target.kind === 'tcp') return portOver(place, ({ signal }) => openTcp(target.host, target.port, signal));
  if (target.kind === 'serial')
    return portOver(place, (options) => openSerial(target.path, baudRateOf(slcan, options)));
  const { twinTransport } = await import('../simulation/twin-transport.js');
  const { Twin } = await import('../twin/twin.js');
  const twin = new Twin({ module: target.module, rig });
  return { ...place, open: async () => twinTransport(twin, { port: slcan ? 'can' : 'serial' }) };
}

/**
 * Opens a device such as `/dev/ttyACM0` or `COM4`, `tcp://HOST:PORT`, `slcan:` followed by either, or `twin:` or
 * `twin:6110` for a fresh twin on virtual time. Nothing is sent to the module until the first call.
 */
export async function connect(target: string, options: ConnectOptions = {}): Promise<Module> {
  return connectTo(await portNamed(target), options);
}

export async function connectTo(port: Port, options: ConnectOptions): Promise<Module> {
  if (options.signal?.aborted) throw new AbortError(options.signal);
  const transport = await port.open(options);
  return closingOnError(transport, () => new Module(transport, options));
}
