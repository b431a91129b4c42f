// Hardware between a host and its modules that is less kind than the twin's own: SLCAN adapters and an RS485 line.
import { twinTransport } from '../../src/simulation/twin-transport.js';
import { Bus } from '../../src/twin/lines/bus.js';

const bytesOf = (text) => Buffer.from(text, 'latin1');

/**
 * An adapter as the CANable's firmware behaves. It acknowledges nothing. It never clears its line buffer, so an empty
 * line repeats the line before. Frames wait while the channel is closed. All that outlasts the closing of the port.
 *
 * `bootMs`: it restarts when the port is opened, and is deaf for this long. `refuses`: it answers every line with a
 * bell. `replyBytes`: replies are cut to this length. `sent` lists the frames that it has put on the bus.
 */
export function canable(twins, { bootMs = 0, refuses = false, replyBytes = 8, nowMs = () => performance.now() } = {}) {
  const sent = [];
  let host;
  let deafUntilMs = 0;
  let state = { buffer: [], length: 0, isOpen: false, queue: [] };
  const bus = new Bus([twins].flat()).connect('can', (bytes) => {
    for (const line of Buffer.from(bytes).toString('latin1').split('\r')) {
      if (!state.isOpen || !line.startsWith('t')) continue;
      host?.(bytesOf(`${line.slice(0, 4)}${replyBytes}${line.slice(5, 5 + 2 * replyBytes)}\r`));
    }
  });
  bus.write(bytesOf('O\r'));

  const obey = (line) => {
    if (refuses) host?.(bytesOf('\x07'));
    else if (line[0] === 'O' || line[0] === 'C') state.isOpen = line[0] === 'O';
    else if (line[0] === 't') state.queue.push(line.slice(0, 5 + 2 * Number(line[4])));
    for (const frame of state.isOpen ? state.queue.splice(0) : []) {
      sent.push(frame);
      bus.write(bytesOf(`${frame}\r`));
    }
  };

  /** Opens the port. `onData` gets what the adapter sends, and the result takes what the host writes. */
  const open = (onData) => {
    host = onData;
    if (bootMs > 0) state = { buffer: [], length: 0, isOpen: false, queue: [] };
    deafUntilMs = nowMs() + bootMs;
    return (bytes) => {
      if (nowMs() < deafUntilMs) return;
      for (const character of Buffer.from(bytes).toString('latin1')) {
        if (character !== '\r') state.buffer[state.length++] = character;
        else {
          state.length = 0;
          obey(state.buffer.join(''));
        }
      }
    };
  };
  return { open, sent, isOpen: () => state.isOpen };
}

/** The same on virtual time. Each call of `port` opens the adapter anew, as another program would. */
export function virtualCanable(twins, options) {
  const { clock } = twinTransport([twins].flat());
  const adapter = canable(twins, { ...options, nowMs: () => clock.nowMs() });
  const port = () => {
    let write;
    return {
      name: 'the adapter',
      clock,
      listen(receiver) {
        write = adapter.open((bytes) => receiver.data(bytes));
      },
      write: (bytes) => write(bytes),
      close: async () => {},
    };
  };
  return { ...adapter, port };
}

/**
 * Half-duplex RS485 at 9600 baud. The host hears no byte that overlaps its own sending, and a frame that overlaps
 * another is of no use to anybody. With `silent`, the host hears nothing at all of a reply that has collided.
 */
export function halfDuplexLine(twins, { silent = false } = {}) {
  const BYTE_MS = 10_000 / 9600;
  const { clock } = twinTransport(twins);
  let receiver;
  let onLine = [];
  const line = { name: 'an RS485 line', clock, collisions: 0, close: async () => {} };

  const transmit = (bytes, fromHost, onEnd) => {
    const fromMs = clock.nowMs();
    const own = { fromMs, toMs: fromMs + bytes.length * BYTE_MS, fromHost, overlaps: [] };
    onLine = onLine.filter(({ toMs }) => toMs > fromMs + 0.01);
    for (const other of onLine) {
      other.overlaps.push(own);
      own.overlaps.push(other);
      line.collisions++;
    }
    onLine.push(own);
    clock.after(own.toMs - fromMs, () => onEnd(own));
  };

  const reply = (bytes) =>
    transmit(bytes, false, ({ fromMs, overlaps }) => {
      const isClear = (index) =>
        overlaps.every(
          (other) => fromMs + (index + 1) * BYTE_MS <= other.fromMs || fromMs + index * BYTE_MS >= other.toMs,
        );
      const heard = bytes.filter((_, index) => isClear(index) && !(silent && overlaps.length > 0));
      if (heard.length > 0) receiver.data(heard);
    });

  // Each module has a bus of its own, whose time stands still, so that its pause is timed here.
  const modules = twins.map((twin) => {
    const bus = new Bus([twin]);
    bus.isFrozen = true;
    return bus.connect('serial', (bytes) =>
      clock.after((twin.settings.telegramPause * 1000) / 1000, () => reply(bytes)),
    );
  });
  line.listen = (listener) => {
    receiver = listener;
  };
  line.write = (bytes) =>
    transmit(bytes, true, ({ overlaps }) => {
      if (overlaps.length === 0) for (const module of modules) module.write(bytes);
    });
  return line;
}
