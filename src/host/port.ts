// A place where modules may be, which can be opened again and again. Node and a browser each make their own.
import { type SlcanOptions, slcanTransport } from './slcan-transport.js';
import type { Transport } from './transport.js';
import { wholeNumber } from './values.js';

export const FACTORY_BAUD = 9600;
/** Of the link to the adapter, not of the bus. USB adapters ignore it. */
const SLCAN_BAUD = 115_200;
export const BAUD_RANGE = [50, 12_000_000] as const;

export interface LineOptions extends SlcanOptions {
  /** Of a serial port. Default: 9600, or 115200 to an SLCAN adapter. */
  baudRate?: number;
  signal?: AbortSignal;
}

export interface Port {
  readonly name: string;
  /** It leads to a CAN adapter. */
  readonly slcan: boolean;
  /** It has a baud rate. */
  readonly isSerial: boolean;
  open(options: LineOptions): Promise<Transport>;
}

export function baudRateOf(slcan: boolean, { baudRate = slcan ? SLCAN_BAUD : FACTORY_BAUD }: LineOptions): number {
  return wholeNumber('the baud rate', baudRate, ...BAUD_RANGE);
}

export async function closingOnError<Result>(transport: Transport, build: () => Result): Promise<Result> {
  try {
    return build();
  } catch (error) {
    await transport.close();
    throw error;
  }
}

/** `openBytes` opens the plain stream. On CAN the port speaks SLCAN over that. */
export function portOver(place: Omit<Port, 'open'>, openBytes: Port['open']): Port {
  return {
    ...place,
    async open(options) {
      const bytes = await openBytes(options);
      return place.slcan ? closingOnError(bytes, () => slcanTransport(bytes, options)) : bytes;
    },
  };
}
