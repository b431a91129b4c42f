// Serial ports and USB, through the optional package `serialport`.
import { readdirSync } from 'node:fs';
import type { SerialPort } from 'serialport';
import { ConnectError } from '../../host/errors.js';
import type { Transport } from '../../host/transport.js';

async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (cause) {
    throw new ConnectError('serial ports need the optional package serialport: run "npm install serialport"', {
      cause,
    });
  }
}

/** The library's messages wrap the system's: "Error: No such file or directory, cannot open /dev/x". */
function explain({ message }: Error): string {
  if (/cannot lock|busy|access denied/i.test(message)) return 'another program is using it';
  if (/permission denied/i.test(message))
    return 'permission denied; on Linux, join the group that owns it (often dialout)';
  if (/inappropriate ioctl|is a directory/i.test(message)) return 'it is not a serial port';
  return message.replace(/^Error:? |, cannot open .*$/g, '').toLowerCase();
}

export async function openSerial(path: string, baudRate: number): Promise<Transport> {
  const name = `${path} at ${baudRate} baud`;
  const port = new (await loadSerialPort())({ path, baudRate, autoOpen: false });
  const failure = await new Promise<Error | null>((resolve) => port.open(resolve));
  if (failure) throw new ConnectError(`cannot open ${name}: ${explain(failure)}`, { cause: failure });
  // Replies to an earlier program may still lie in the driver.
  await new Promise((resolve) => port.flush(resolve));
  return {
    name,
    listen(receiver) {
      port.on('data', (bytes: Uint8Array) => receiver.data(bytes));
      port.on('error', (error) => receiver.closed(explain(error)));
      port.on('close', () => receiver.closed('the device is gone'));
    },
    write: (bytes) => void port.write(bytes),
    async close() {
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
  };
}

/** The machine's serial ports, those on USB first. */
export async function listSerialPorts(): Promise<string[]> {
  const ports = await loadSerialPort();
  try {
    const found = await ports.list();
    const onUsb = found.filter((port) => port.vendorId);
    // Linux lists 32 on-board ports whether or not they exist; those that do come first.
    const others = found.filter((port) => !port.vendorId && !/^\/dev\/ttyS([4-9]|\d\d)$/.test(port.path));
    return [...onUsb, ...others].map((port) => port.path);
  } catch {
    // On Linux the library needs udevadm, which containers lack.
    if (process.platform !== 'linux') return [];
    return readdirSync('/dev').flatMap((name) => (/^tty(ACM|USB)\d+$/.test(name) ? [`/dev/${name}`] : []));
  }
}
