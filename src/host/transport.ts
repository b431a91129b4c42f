// All that the host library needs from the world: a byte stream and a clock.
import type { Clock } from './clock.js';

export interface Receiver {
  /** Bytes from the line, in pieces of any size. */
  data(bytes: Uint8Array): void;
  /** The far end went away. */
  closed(cause?: string): void;
}

/** An open connection that carries the nine-byte frames of the serial line. */
export interface Transport {
  /** What errors call it, such as `/dev/ttyUSB0 at 9600 baud`. */
  readonly name: string;
  /** Times every timeout and wait. Default: the wall clock. */
  readonly clock?: Clock;
  /** @internal The frames travel on a CAN bus, which has no ASCII mode and where two modules can both be heard. */
  readonly can?: boolean;
  /**
   * @internal The line outlives this connection, so a reply to an earlier program may still come. The first commands
   * then wait for a sync, which proves that none will: all of them, or only those that read.
   */
  readonly syncFirst?: 'all' | 'reads';
  /** @internal What keeps commands from reaching any module, where the transport knows that. */
  explainSilence?(): string | undefined;
  /** Called once, before the first write. */
  listen(receiver: Receiver): void;
  /** `address` is the module's, in full: a CAN ID does not fit in a frame's first byte. */
  write(bytes: Uint8Array, address: number): void;
  /** What was written must still go out. */
  close(): Promise<void>;
}
