// The order of a scan over ports, baud rates and addresses: what is likely comes first, on every port.
import { BAUD_RATES } from '../profile/global-parameters.js';
import { FRAME_BYTES } from '../protocol/frames.js';
import { AbortError, ConnectError, HostError } from './errors.js';
import type { LineOptions, Port } from './port.js';
import { type FoundModule, type ScanTiming, scanLine } from './scan.js';

export const SCAN_WAIT_MS = 20;
const BITS_PER_BYTE = 10;
/** The factory rate, and then the most common choice. */
const LIKELY_RATES = [9600, 115_200];
/** How many addresses wait out the longest telegram pause, at a likely baud rate and at any other. */
const SLOW_ADDRESSES = { likely: 32, other: 8 };
/** An adapter that is built on an Arduino restarts when its port is opened. */
const ADAPTER_START_UP_MS = 2500;

export interface ScanOptions extends Omit<LineOptions, 'baudRate'> {
  addresses: readonly number[];
  baudRates?: readonly number[];
  /** For each address, whatever its place in the list. */
  waitMs?: number;
  onProgress(text: string, fraction: number): void;
  onFound(port: string, baudRate: number | undefined, module: FoundModule): void;
  /** The port is given up. */
  onFailure(message: string): void;
}

export function scanTimingOf(port: Port, baudRate: number | undefined, waitMs?: number): ScanTiming {
  const lineMs = baudRate ? (2000 * FRAME_BYTES * BITS_PER_BYTE) / baudRate : 0;
  return {
    waitMs: waitMs ?? SCAN_WAIT_MS + lineMs,
    startUpMs: port.slcan && port.isSerial ? ADAPTER_START_UP_MS : 0,
  };
}

class PortScan {
  /** The baud rates that are left to try. Once a module is found, only its rate is. */
  rates: readonly (number | undefined)[];
  readonly found = new Set<number>();
  private hasOpened = false;

  constructor(
    private readonly port: Port,
    private readonly options: ScanOptions,
  ) {
    const usual = port.slcan ? [undefined] : [...new Set([...LIKELY_RATES, ...BAUD_RATES])];
    this.rates = port.isSerial ? (options.baudRates ?? usual) : [undefined];
  }

  /** Frames on a CAN bus do not destroy one another, and a time that was asked for is kept. */
  get needsSlowAddresses(): boolean {
    return !this.port.slcan && this.options.waitMs === undefined;
  }

  async look(baudRate: number | undefined, addresses: readonly number[], slowCount: number): Promise<void> {
    if (!this.rates.includes(baudRate)) return;
    try {
      await this.scanAt(baudRate, addresses, this.needsSlowAddresses ? slowCount : 0);
    } catch (error) {
      if (!(error instanceof HostError) || error instanceof AbortError) throw error;
      // Not every adapter can do every rate.
      if (error instanceof ConnectError && this.hasOpened) return;
      this.rates = [];
      this.options.onFailure(error.message);
    }
  }

  private async scanAt(baudRate: number | undefined, addresses: readonly number[], slowCount: number): Promise<void> {
    const { port, options, found } = this;
    if (options.signal?.aborted) throw new AbortError(options.signal);
    const transport = await port.open({ ...options, baudRate });
    this.hasOpened = true;
    await scanLine(transport, {
      addresses,
      slowCount,
      ...scanTimingOf(port, baudRate, options.waitMs),
      signal: options.signal,
      onProgress: (address, done) =>
        options.onProgress(`${transport.name}, address ${address}`, done / addresses.length),
      onFound: (module) => {
        if (!found.has(module.address)) options.onFound(port.name, baudRate, module);
        found.add(module.address);
        this.rates = [baudRate];
      },
    }).finally(() => transport.close());
    const obstacle = transport.explainSilence?.();
    if (obstacle) throw new HostError(obstacle);
  }
}

export async function scanPorts(ports: readonly Port[], options: ScanOptions): Promise<void> {
  const { addresses } = options;
  const scans = ports.map((port) => new PortScan(port, options));
  // Most lines have a module at the first address, and that finds the baud rate in a moment.
  const first = addresses.slice(0, 1);
  for (const rate of new Set([undefined, ...scans.flatMap(({ rates }) => rates)])) {
    for (const scan of scans) if (scan.found.size === 0) await scan.look(rate, first, 1);
  }
  if (addresses.length === 1) return;
  for (const scan of scans.toSorted((a, b) => b.found.size - a.found.size)) {
    for (const [index, rate] of scan.rates.entries()) {
      await scan.look(rate, addresses, SLOW_ADDRESSES[index < LIKELY_RATES.length ? 'likely' : 'other']);
    }
  }
  // A question can hide a slow reply completely, so a port that still seems empty gets one slow scan.
  const rest = addresses.slice(SLOW_ADDRESSES.likely);
  for (const scan of scans) {
    if (rest.length > 0 && scan.found.size === 0 && scan.needsSlowAddresses)
      await scan.look(scan.rates[0], rest, Infinity);
  }
}
