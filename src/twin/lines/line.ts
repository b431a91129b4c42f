// One connection as its protocol sees it: the modules on one side, and the way back to the host on the other.
import { NEVER, type Origin, type PortName } from '../api.js';
import { ByteQueues, MAX_BACKLOG_BYTES } from './byte-queues.js';
import type { FaultName, FaultSource } from './faults.js';
import type { Station, Stations } from './stations.js';
import type { Exchange, Traffic } from './traffic.js';

/** A start bit, eight data bits and a stop bit. */
const BITS_A_BYTE = 10;

/** What all the lines of one bus share. */
export interface BusContext {
  readonly clock: { nowUs: number };
  readonly stations: Stations;
  readonly baudTiming: boolean;
  readonly observers: Set<(traffic: Traffic) => void>;
  faults: FaultSource;
  motionPauseUs: number;
}

/** Turns the bytes of one connection into commands, and the answers into bytes. */
export interface Protocol {
  take(byte: number): void;
  /** Part of a binary frame has come. */
  readonly isMidFrame: boolean;
  noteSilence(): void;
  /** Sends the second reply of command 138. */
  reportTargetReached(station: Station, mask: number): void;
}

export class Line implements Origin {
  readonly queues = new ByteQueues();
  readonly stations: Stations;

  constructor(
    readonly context: BusContext,
    readonly port: PortName,
    readonly client: number,
  ) {
    this.stations = context.stations;
  }

  /** 0 where bytes take no time: USB and the link to a CAN adapter are fast enough to ignore. */
  get byteUs(): number {
    if (!this.context.baudTiming || this.port !== 'serial') return 0;
    return (BITS_A_BYTE * 1e6) / this.stations.first.twin.interfaces.state.baudRate;
  }

  /** Callers ask first, so that an unobserved line formats nothing. */
  get isObserved(): boolean {
    return this.context.observers.size > 0;
  }

  nextEventUs(isFrozen: boolean): number {
    return this.queues.isIdle ? NEVER : Math.min(this.queues.arrivalUs, this.queues.departureUs(isFrozen));
  }

  notify(exchange: Exchange): void {
    const { port, client, context } = this;
    for (const observer of context.observers) observer({ timeUs: context.clock.nowUs, port, client, ...exchange });
  }

  ignore(request: Exchange['request'], ignored: string): void {
    if (this.isObserved) this.notify({ request, ignored });
  }

  /** An echo, or a word from the CAN adapter: no pause and no fault applies. */
  send(bytes: Uint8Array): void {
    this.#queue(bytes, 0, bytes.length * this.byteUs, false);
  }

  /** Gives the faults that struck it. `lastsUs` is its time on the line. */
  reply(
    { twin }: Station,
    intact: Uint8Array,
    lastsUs = intact.length * this.byteUs,
    minPauseUs = 0,
  ): readonly FaultName[] {
    const { faults } = this.context;
    const struck = faults.draw();
    if (struck.includes('drop')) return struck;
    const pauseUs = Math.max(minPauseUs, this.port === 'serial' ? twin.settings.telegramPause * 1000 : 0);
    const delayUs = struck.includes('delay') ? faults.delayUs : 0;
    const onlyPaused = delayUs === 0 && lastsUs === 0;
    let bytes = intact;
    if (struck.includes('corrupt')) bytes = this.port === 'can' ? faults.corruptSlcan(intact) : faults.corrupt(intact);
    this.#queue(bytes, pauseUs + delayUs, lastsUs, onlyPaused);
    if (struck.includes('duplicate')) this.#queue(intact.slice(), pauseUs + delayUs, lastsUs, onlyPaused);
    return struck;
  }

  #queue(bytes: Uint8Array, afterUs: number, lastsUs: number, onlyPaused: boolean): void {
    if (this.queues.queueDeparture(bytes, this.context.clock.nowUs + afterUs, lastsUs, onlyPaused)) return;
    this.reportOverrun('replies');
  }

  reportOverrun(what: string): void {
    const message = `${what} were lost: more than the limit of ${MAX_BACKLOG_BYTES} bytes were waiting for the line`;
    this.stations.first.twin.log.add('line-overrun', 'warning', message, 'wait for each reply before the next command');
  }
}
