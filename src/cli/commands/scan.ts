// tmcl scan: modules on ports, baud rates and addresses.
import type { Command } from 'commander';
import { AbortError, ConnectError, HostError } from '../../host/errors.js';
import { type Sighting, sweep } from '../../host/scan.js';
import { listSerialPorts } from '../../node/client/serial-transport.js';
import { parseTarget } from '../../node/client/target.js';
import { type ConnectOptions, connect, openTransport } from '../../node/connect.js';
import { BAUD_RATES } from '../../profile/global-parameters.js';
import { FRAME_BYTES } from '../../protocol/frames.js';
import { clip, printable } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { Exit } from '../exit.js';
import { addCanOptions, parseAddress, parseBaud, parseMs } from '../module/flags.js';
import { interruptibly } from '../module/interrupt.js';
import { addExamples, flag, repeated } from '../options.js';
import { clearProgress, formatTable, print, printJson, showProgress, tell } from '../output.js';

const WAIT_MS = 20;
const BITS_PER_BYTE = 10;
/** The factory rate, and then the most common choice. */
const LIKELY_FIRST = [...new Set([9600, 115_200, ...BAUD_RATES])];

interface Flags {
  port?: string[];
  baud?: number[];
  address?: number[];
  timeout?: number;
  canBitRate?: number;
  replyId?: number;
  json?: boolean;
}

interface Found {
  port: string;
  baudRate?: number;
  address: number;
  version?: string;
  note?: string;
}

function parseAddresses(text: string): number[] {
  const addresses = text.split(',').flatMap((part) => {
    const [from = 0, to = from, ...more] = part.split('-').map(parseAddress);
    if (to < from || more.length > 0) throw new InputError(`"${clip(part)}" is no range such as 1-32`);
    return Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
  });
  return [...new Set(addresses)];
}

async function identify(
  port: string,
  sighting: Sighting,
  options: ConnectOptions,
): Promise<Pick<Found, 'version' | 'note'>> {
  if (sighting.ascii) return { note: 'in ASCII mode; "tmcl info --yes" switches it back' };
  if (sighting.replies > 1) return { note: `${sighting.replies} replies: modules share this address` };
  const module = await connect(port, { ...options, address: sighting.address });
  try {
    return { version: await module.version(options) };
  } catch (error) {
    if (error instanceof HostError && !(error instanceof AbortError)) return { note: error.message };
    throw error;
  } finally {
    await module.close();
  }
}

async function scanPort(port: string, flags: Flags, signal: AbortSignal): Promise<Found[]> {
  const target = parseTarget(port);
  const { address: addresses = parseAddresses('1-255'), canBitRate, replyId: canReplyId } = flags;
  const rates = target.kind !== 'serial' ? [undefined] : (flags.baud ?? (target.slcan ? [undefined] : LIKELY_FIRST));
  const look = async (baudRate: number | undefined, among: readonly number[]): Promise<Sighting[]> => {
    const transport = await openTransport(target, { baudRate, canBitRate, canReplyId, signal }).catch(
      (error: unknown) => {
        // Not every adapter can do every rate, and the port has already opened at the first.
        if (error instanceof ConnectError && baudRate !== rates[0]) return undefined;
        throw error;
      },
    );
    if (!transport) return [];
    const lineMs = baudRate ? (2000 * FRAME_BYTES * BITS_PER_BYTE) / baudRate : 0;
    const onProgress = (address: number, done: number): void =>
      showProgress(done / among.length, `${transport.name}, address ${address}`);
    return sweep(transport, {
      addresses: among,
      waitMs: flags.timeout ?? WAIT_MS + lineMs,
      signal,
      onProgress,
    }).finally(() => transport.close());
  };

  // Most lines have a module at the first address, and that finds the baud rate in a moment.
  let likely: readonly (number | undefined)[] = rates;
  for (const baudRate of rates.length > 1 && addresses.length > 1 ? rates : []) {
    if ((await look(baudRate, addresses.slice(0, 1))).length === 0) continue;
    likely = [baudRate];
    break;
  }
  for (const baudRate of likely) {
    const found: Found[] = [];
    for (const sighting of await look(baudRate, addresses)) {
      const identity = await identify(port, sighting, { baudRate, canBitRate, canReplyId, signal });
      found.push({ port, baudRate, address: sighting.address, ...identity });
    }
    if (found.length > 0) return found;
  }
  return [];
}

async function scan(given: readonly string[], flags: Flags, signal: AbortSignal): Promise<void> {
  const ports = given.length > 0 ? given : await listSerialPorts();
  const found: Found[] = [];
  try {
    for (const port of ports) {
      try {
        found.push(...(await scanPort(port, flags, signal)));
      } catch (error) {
        if (!(error instanceof HostError) || error instanceof AbortError) throw error;
        clearProgress();
        tell(`warning: ${error.message}`);
      }
    }
  } finally {
    clearProgress();
    const rows = found.map(({ port, baudRate = '', address, version = '', note = '' }) => [
      printable(port),
      String(baudRate),
      String(address),
      version + note,
    ]);
    if (flags.json) printJson(found);
    else if (rows.length > 0) print(formatTable([['Port', 'Baud', 'Address', 'Module'], ...rows]));
  }
  if (found.length > 0) return;
  tell(
    ports.length === 0
      ? 'this machine has no serial port; name one, or tcp://HOST:PORT'
      : `no module answered on ${ports.join(', ')}`,
  );
  process.exitCode = Exit.no;
}

export function define(command: Command): void {
  command
    .argument('[target...]', "where to look (default: $TMCL_PORT, or else this machine's serial ports)")
    .option('-p, --port <target>', 'the same; may be repeated', repeated)
    .option('-a, --address <list>', 'such as 1-32,100 (default: 1-255)', flag('--address', parseAddresses))
    .option(
      '-b, --baud <list>',
      "such as 9600,115200 (default: all of the module's)",
      flag('--baud', (text) => text.split(',').map(parseBaud)),
    )
    .option(
      '--timeout <time>',
      `for each address (default: ${WAIT_MS}ms and the time on the line)`,
      flag('--timeout', parseMs),
    );
  addCanOptions(command).option('--json', 'print the modules as a JSON array');
  addExamples(command, 'tmcl scan twin:', 'tmcl scan /dev/ttyUSB0 --baud 9600 --address 1-32', 'tmcl scan');
  command.action((targets: string[], flags: Flags) => {
    const named = [...targets, ...(flags.port ?? [])];
    const given = named.length === 0 && process.env.TMCL_PORT ? [process.env.TMCL_PORT] : named;
    const allCan = given.map(parseTarget).every(({ slcan }) => slcan) && given.length > 0;
    if (!allCan && flags.address?.some((address) => address > 0xff))
      throw new InputError('--address: a serial address is at most 255');
    return interruptibly((signal) => scan(given, flags, signal));
  });
}
