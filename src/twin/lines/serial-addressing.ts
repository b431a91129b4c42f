// Who hears an address on the serial line and on USB, in binary and in ASCII alike.
import type { Origin } from '../api.js';
import type { Line } from './line.js';
import { reportSharedAddress, type Station } from './stations.js';

/** The origin of a command to a group: no connection has this number, so a later report goes nowhere either. */
export const GROUP_ORIGIN: Origin = { port: 'serial', client: 0 };

/** USB is a cable to the first module, whose firmware does not compare the address. Its boot loader does. */
export function serialListeners({ port, stations }: Line, address: number, mode: 'binary' | 'ascii'): Station[] {
  if (port === 'usb') stations.settle(stations.first);
  const { first } = stations;
  if (port === 'usb' && first.twin.inBootLoader && address !== first.twin.settings.serialAddress) return [];
  const listeners = port === 'usb' ? [first] : stations.listeningTo('serial', address);
  return listeners.filter(({ twin }) => twin.interfaces.isAscii(port) === (mode === 'ascii'));
}

/** Every member of a group executes, and none replies. */
export function isGroupCall({ port }: Line, { twin }: Station, address: number): boolean {
  return port === 'serial' && twin.settings.serialAddress !== address;
}

export function warnIfShared(line: Line, listeners: readonly Station[], address: number): void {
  if (listeners.length < 2) return;
  const owners = listeners.filter((station) => !isGroupCall(line, station, address));
  reportSharedAddress(owners, `serial address ${address}`);
}
