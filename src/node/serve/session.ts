// One host on one interface: a stream of real bytes, tied to a connection of the bus.
import type { Readable } from 'node:stream';
import { FRAME_BYTES } from '../../protocol/frames.js';
import type { Pacer } from '../../simulation/pacer.js';
import type { PortName } from '../../twin/api.js';
import type { Bus, Connection } from '../../twin/lines/bus.js';
import { afterNewConnections } from './event-loop.js';

/** Sockets and pseudo-terminals can split a frame by far more than the 5 ms that a real line allows. */
const FRAME_GAP_MS = 100;
/**
 * A flood is read in pieces of this size, so that other connections get their turn. They are whole frames, since the
 * virtual time that passes between two would count as silence.
 */
const TURN_BYTES = 200 * FRAME_BYTES;

/** What every endpoint needs of its server. */
export interface ServerContext {
  readonly bus: Bus;
  readonly pacer: Pacer;
  /** False where the bus times the silence itself, on virtual time. */
  readonly hasWallClockSilence: boolean;
  warn(text: string): void;
  log?(text: string): void;
}

export interface OpenEndpoint {
  readonly address: string;
  close(): void;
}

/** Reads `input` until it closes. All replies to one read go to `send` in one piece. */
export function startSession(
  context: ServerContext,
  port: PortName,
  input: Readable,
  send: (bytes: Buffer) => void,
): Connection {
  const { bus, pacer } = context;
  let gathered: Uint8Array[] | undefined;
  let silence: NodeJS.Timeout | undefined;
  const connection = bus.connect(port, (bytes) => (gathered ? gathered.push(bytes) : send(Buffer.from(bytes))));

  const awaitSilence = (): void => {
    // If the server itself was held up, the rest of the frame is waiting: it is read before an immediate runs.
    const timer = setTimeout(() => setImmediate(() => silence === timer && connection.noteSilence()), FRAME_GAP_MS);
    silence = timer;
  };
  const forgetSilence = (): void => {
    clearTimeout(silence);
    silence = undefined;
  };

  input.on('data', (chunk: Buffer) => {
    if (silence) forgetSilence();
    const isFlood = chunk.length > TURN_BYTES;
    const replies: Uint8Array[] = [];
    gathered = replies;
    pacer.follow();
    connection.write(isFlood ? chunk.subarray(0, TURN_BYTES) : chunk);
    gathered = undefined;
    if (replies.length > 0) send(Buffer.concat(replies));
    pacer.wake();
    if (isFlood) {
      input.pause().unshift(chunk.subarray(TURN_BYTES));
      afterNewConnections(() => input.resume());
    } else if (connection.isMidFrame && context.hasWallClockSilence) awaitSilence();
  });
  input.on('close', () => {
    forgetSilence();
    connection.close();
  });
  return connection;
}
