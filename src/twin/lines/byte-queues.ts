// The bytes under way on one connection, in both directions, as plain data. Each direction keeps its order.
import { NEVER } from '../api.js';

/** In each direction. More is lost, as in a full receive buffer. */
export const MAX_BACKLOG_BYTES = 65_536;

/** Bytes from the host that come in one by one. */
interface Arrival {
  bytes: Uint8Array;
  taken: number;
  startUs: number;
  byteUs: number;
}

/** Bytes for the host. They are handed over in one piece, once the last has had its time. */
interface Departure {
  bytes: Uint8Array;
  dueUs: number;
  /** Nothing but the telegram pause holds it back. */
  onlyPaused: boolean;
}

export class ByteQueues {
  readonly #arrivals: Arrival[] = [];
  readonly #departures: Departure[] = [];
  #arrivingBytes = 0;
  #departingBytes = 0;
  /** When each direction falls free. Not rounded, so that a long burst keeps its rate. */
  #inFreeUs = 0;
  #outFreeUs = 0;

  get isIdle(): boolean {
    return this.#arrivals.length === 0 && this.#departures.length === 0;
  }

  /** When the next byte will have come in whole. */
  get arrivalUs(): number {
    const arrival = this.#arrivals[0];
    return arrival ? Math.round(arrival.startUs + (arrival.taken + 1) * arrival.byteUs) : NEVER;
  }

  departureUs(skipPause: boolean): number {
    const departure = this.#departures[0];
    if (!departure) return NEVER;
    return skipPause && departure.onlyPaused ? 0 : departure.dueUs;
  }

  /** Gives how many of the bytes are lost. */
  queueArrival(written: Uint8Array, nowUs: number, byteUs: number): number {
    const bytes = Uint8Array.from(written.subarray(0, MAX_BACKLOG_BYTES - this.#arrivingBytes));
    if (bytes.length > 0) {
      const startUs = Math.max(nowUs, this.#inFreeUs);
      this.#arrivals.push({ bytes, taken: 0, startUs, byteUs });
      this.#arrivingBytes += bytes.length;
      this.#inFreeUs = startUs + bytes.length * byteUs;
    }
    return written.length - bytes.length;
  }

  /** Gives false if the bytes are lost. */
  queueDeparture(bytes: Uint8Array, readyUs: number, lastsUs: number, onlyPaused: boolean): boolean {
    if (this.#departingBytes + bytes.length > MAX_BACKLOG_BYTES) return false;
    if (lastsUs > 0) this.#outFreeUs = Math.max(readyUs, this.#outFreeUs) + lastsUs;
    this.#departures.push({ bytes, dueUs: lastsUs > 0 ? Math.round(this.#outFreeUs) : readyUs, onlyPaused });
    this.#departingBytes += bytes.length;
    return true;
  }

  takeArrival(): number {
    const arrival = this.#arrivals[0] as Arrival;
    const byte = arrival.bytes[arrival.taken++] as number;
    if (arrival.taken === arrival.bytes.length) this.#arrivals.shift();
    this.#arrivingBytes--;
    return byte;
  }

  takeDeparture(): Uint8Array {
    const { bytes } = this.#departures.shift() as Departure;
    this.#departingBytes -= bytes.length;
    return bytes;
  }
}
