// Frames built from the manual's layout without our codecs, and a host on a simulated line.
import { Bus } from '../../src/twin/lines/bus.js';
import { Twin } from '../../src/twin/twin.js';

// biome-ignore format: a table
export const OP = {
  ROR: 1, MST: 3, MVP: 4, SAP: 5, GAP: 6, STAP: 7, SGP: 9, GGP: 10, STGP: 11, CALC: 19, JA: 22, WAIT: 27, STOP: 28, SCO: 30,
  GCO: 31, AGP: 35,
};

export function frame(first, second, third = 0, fourth = 0, value = 0) {
  const bytes = Buffer.from([first, second, third, fourth, 0, 0, 0, 0, 0]);
  bytes.writeInt32BE(value | 0, 4);
  bytes[8] = bytes.reduce((sum, byte) => sum + byte);
  return bytes;
}

/** The reply of module 1 to the default host. */
export const ok = (opcode, value = 0) => frame(2, 1, 100, opcode, value);

export const hex = (bytes) => Buffer.from(bytes).toString('hex').toUpperCase();

export const cell = (opcode, type = 0, motor = 0, value = 0) => ({ opcode, type, motor, value });

export function busOf(count = 1, options = {}) {
  const twins = Array.from({ length: count }, (_, index) => new Twin({ number: index + 1 }));
  return { bus: new Bus(twins, options), twins, twin: twins[0] };
}

/** `send` and `type` give what has come back since the last call; `received` keeps all of it, with the times. */
export function hostOn(bus, port = 'serial') {
  const received = [];
  let read = 0;
  const connection = bus.connect(port, (bytes) => received.push({ timeUs: bus.nowUs, bytes: Buffer.from(bytes) }));
  const take = () => {
    const fresh = received.slice(read);
    read = received.length;
    return Buffer.concat(fresh.map(({ bytes }) => bytes));
  };
  const send = (...pieces) => {
    for (const piece of pieces) connection.write(piece);
    return take();
  };
  return { connection, received, take, send, type: (text) => send(Buffer.from(text, 'latin1')).toString('latin1') };
}
