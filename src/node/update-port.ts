// A TARGET as an update needs it.
import { type PortOptions, portOptionsOf } from '../update/port.js';
import { type ConnectOptions, portNamed } from './connect.js';

export async function updatePortOf(target: string, options: ConnectOptions): Promise<PortOptions> {
  return portOptionsOf(await portNamed(target), options);
}
