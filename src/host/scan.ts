// Finding the modules on a line.
//
// A module may wait up to 255 ms before it replies, and on RS485 a question sent meanwhile destroys that reply. Waiting
// so long at each address takes over a minute. So the first addresses get that wait, and the others a short one. As soon
// as anything is heard the line is left silent, and if it was garbled the last addresses are asked again, slowly.
import { type Clock, sleep, wallClock } from './clock.js';
import { AbortError, HostError } from './errors.js';
import { Module } from './module.js';
import { type Reply, ScanListener } from './scan-listener.js';
import type { Transport } from './transport.js';

/** The addresses that have a letter. */
const LAST_LETTER = 26;
const LONGEST_PAUSE_MS = 255;
/** After this many searches for the sender of garbled bytes that found nobody, they are taken for another device's. */
const MAX_FRUITLESS_RETRIES = 3;

export interface FoundModule extends Reply {
  /** More than 1 where modules share the address. */
  replies: number;
  /** Of a module that has its address to itself and speaks binary; or else why it could not be read. */
  version?: string | HostError;
}

export interface ScanTiming {
  /** For the reply of a module that makes no pause. */
  waitMs: number;
  /** The first address is asked for this long if nothing answers, for an adapter that restarts when it is opened. */
  startUpMs?: number;
}

interface LineScanOptions extends ScanTiming {
  addresses: readonly number[];
  /** How many of the addresses get the time for the longest pause. */
  slowCount: number;
  signal?: AbortSignal;
  onProgress?: (address: number, done: number) => void;
  onFound(module: FoundModule): void;
  /** Ends the scan early. */
  isDone?(): boolean;
}

class LineScan {
  private readonly listener: ScanListener;
  private readonly clock: Clock;
  private readonly slowMs: number;
  private readonly found = new Set<number>();
  /** The questions whose replies may still come. */
  private open: { address: number; atMs: number }[] = [];
  private fruitlessRetries = 0;
  /** How many questions in a row a module answered that was found before. USB answers every address under its own. */
  private answersToOthers = 0;

  constructor(
    private readonly transport: Transport,
    private readonly options: LineScanOptions,
  ) {
    this.listener = new ScanListener(transport);
    this.clock = transport.clock ?? wallClock;
    this.slowMs = options.waitMs + LONGEST_PAUSE_MS;
  }

  async run(): Promise<void> {
    const { addresses, slowCount, startUpMs = 0 } = this.options;
    const readyMs = this.clock.nowMs() + startUpMs;
    while (this.found.size === 0 && this.clock.nowMs() < readyMs) await this.askAll(addresses.slice(0, 1), false, 1);
    await this.askAll(addresses, false, slowCount);
    // A module in ASCII mode echoes its line, which makes the scan wait for it.
    const lettered = addresses.filter((address) => address <= LAST_LETTER);
    if (!this.transport.can) await this.askAll(lettered, true, Math.min(1, slowCount));
  }

  private async askAll(addresses: readonly number[], ascii: boolean, slowCount: number): Promise<void> {
    for (const [done, address] of addresses.entries()) {
      if (this.answersToOthers >= 2 || this.options.isDone?.()) return;
      if (this.found.has(address)) continue;
      this.options.onProgress?.(address, done);
      await this.ask(address, ascii, done < slowCount ? this.slowMs : this.options.waitMs);
      if (this.listener.hasHeard) await this.followUp(ascii);
      else this.answersToOthers = 0;
    }
    await this.followUp(ascii);
  }

  private async ask(address: number, ascii: boolean, waitMs: number): Promise<void> {
    const atMs = this.clock.nowMs();
    this.open = [...this.open.filter((question) => atMs - question.atMs <= this.slowMs), { address, atMs }];
    this.listener.ask(address, ascii);
    await sleep(this.clock, waitMs, this.options.signal);
  }

  private async followUp(ascii: boolean): Promise<void> {
    const { open, found } = this;
    const last = open.at(-1);
    if (!last) return;
    await sleep(this.clock, Math.max(0, last.atMs + this.slowMs - this.clock.nowMs()), this.options.signal);
    const { replies, garbled } = this.listener.collect();
    this.answersToOthers = replies.some(({ address }) => found.has(address)) ? this.answersToOthers + 1 : 0;
    await this.report(replies);
    if (garbled && this.fruitlessRetries < MAX_FRUITLESS_RETRIES) {
      const before = found.size;
      for (const { address } of open) if (!found.has(address)) await this.report(await this.askSlowly(address, ascii));
      if (found.size === before && replies.length === 0) this.fruitlessRetries++;
    }
    this.open = [];
  }

  private async askSlowly(address: number, ascii: boolean): Promise<Reply[]> {
    await this.ask(address, ascii, this.slowMs);
    return this.listener.collect().replies;
  }

  private async report(replies: readonly Reply[]): Promise<void> {
    for (const { address, ascii } of replies) {
      if (this.found.has(address)) continue;
      this.found.add(address);
      // Only a question of its own counts the modules at an address: over USB, one answers all the others too.
      const count = (await this.askSlowly(address, ascii)).filter((reply) => reply.address === address).length;
      const version = ascii || count > 1 ? undefined : await this.versionAt(address);
      this.options.onFound({ address, ascii, replies: Math.max(1, count), version });
    }
  }

  private versionAt(address: number): Promise<string | HostError> {
    const { signal } = this.options;
    return this.listener
      .lend((transport) => new Module(transport, { address }).version({ signal }))
      .catch((error: unknown) => {
        if (error instanceof HostError && !(error instanceof AbortError)) return error;
        throw error;
      });
  }
}

/** Tells of each module as soon as it is found. */
export function scanLine(transport: Transport, options: LineScanOptions): Promise<void> {
  return new LineScan(transport, options).run();
}
