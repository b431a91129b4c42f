// Whatever bytes come, the lines neither crash nor hang, and a host can always get through again.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { busOf, cell, frame, hex, hostOn, OP } from '../../../test/support/lines.js';
import { describeExchange } from './traffic.js';

const byte = fc.nat(255);
const value = fc.oneof(fc.integer(), fc.constantFrom(0, 1, 2, 33, 1234));
const opcode = fc.oneof(fc.nat(15), fc.integer({ min: 128, max: 139 }), byte);
const type = fc.oneof(fc.nat(5), fc.integer({ min: 64, max: 87 }), byte);
const command = fc.tuple(fc.nat(3), opcode, type, fc.nat(2), value).map((fields) => frame(...fields));
const text = (...parts) => fc.tuple(...parts).map((strings) => Buffer.from(strings.join(''), 'latin1'));
const ending = fc.constantFrom('\r', '\r', '\r\n', '\n', '');
const words = 'MVP ROR SGP GGP GAP SAP RFS UF3 BIN RUN STOP ABS STATUS __proto__ , , - \b 1e9'.split(' ');
const asciiLine = text(
  fc.constantFrom('A', 'a', 'B', '@', ''),
  fc.array(fc.oneof(fc.constantFrom(...words), type, value), { maxLength: 6 }).map((parts) => parts.join(' ')),
  ending,
);
const slcanLine = text(
  fc.oneof(
    command.map((bytes) => `t00${bytes[0]}7${hex(bytes.subarray(1, 8))}`),
    fc.stringMatching(/^[tTrRSsOCLZVMm][0-9A-Fa-f]{0,30}$/),
  ),
  ending,
);
const noise = fc.uint8Array({ maxLength: 300, size: 'max' });

function assault(port, pieces, baudTiming, prepare) {
  const parts = busOf(2, { baudTiming });
  const host = hostOn(parts.bus, port);
  parts.bus.observe((traffic) => expect(describeExchange(traffic)).not.toMatch(/\p{Cc}|undefined|NaN/u));
  prepare?.(host);
  for (const [bytes, us] of pieces) {
    host.send(bytes);
    parts.bus.advance(us);
  }
  parts.bus.advance(60e6);
  expect(host.connection.isIdle).toBe(true);
  return { ...parts, host };
}

/** The noise may have held valid commands, so the modules get their factory settings back first. */
function recover({ bus, twins, host }) {
  twins[1].execute(cell(137, 0, 0, 1234));
  twins[1].execute(cell(OP.SGP, 66, 0, 2));
  twins[1].execute(cell(OP.SGP, 71, 0, 2));
  twins[0].execute(cell(137, 0, 0, 1234));
  bus.advance(10_000);
  host.take();
  return (bytes) => {
    const atOnce = host.send(bytes);
    bus.advance(100_000);
    return Buffer.concat([atOnce, host.take()]);
  };
}

const piecesOf = (...kinds) => fc.array(fc.tuple(fc.oneof(...kinds), fc.nat(8000)), { maxLength: 30, size: 'max' });
const serialPort = fc.constantFrom('serial', 'usb');
const VERSION = frame(2, 1, 100, 136, 0x049c042a);

test('serial frames', () => {
  fc.assert(
    fc.property(serialPort, piecesOf(command, command, noise), fc.boolean(), (port, pieces, baudTiming) => {
      expect(recover(assault(port, pieces, baudTiming))(frame(1, 136, 1))).toEqual(VERSION);
    }),
  );
});

test('ASCII lines', () => {
  fc.assert(
    fc.property(serialPort, piecesOf(asciiLine, asciiLine, command, noise), fc.boolean(), (port, pieces, timing) => {
      const ask = recover(assault(port, pieces, timing, (host) => host.send(frame(1, 139))));
      ask(frame(1, 139));
      expect(ask(Buffer.from('AGGP 66, 0\r')).toString()).toBe('AGGP 66, 0\rBA 100 1\r');
    }),
  );
});

test('SLCAN lines', () => {
  fc.assert(
    fc.property(piecesOf(slcanLine, slcanLine, noise), fc.boolean(), (pieces, baudTiming) => {
      const assaulted = assault('can', pieces, baudTiming, (host) => host.type('O\r'));
      for (const { bytes } of assaulted.host.received) {
        expect(bytes.toString('latin1').replace('\x07', '!')).toMatch(/^(!|[zZ]?\r|[tTVvNF][\dA-F]+\r)$/);
      }
      assaulted.host.type('?\rZ0\rO\r');
      const reply = recover(assaulted)(Buffer.from('t001788010000000000\r'));
      expect(reply.toString()).toBe('z\rt0027016488049C042A\r');
    }),
  );
});
