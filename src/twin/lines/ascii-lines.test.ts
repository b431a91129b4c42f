import { expect, test } from 'vitest';
import { busOf, cell, frame, hostOn, OP, ok } from '../../../test/support/lines.js';

const [ECHO_LINE, NO_ECHO] = [16, 32];

function inAscii(setting, { port = 'serial', modules = 1 } = {}) {
  const parts = busOf(modules);
  const host = hostOn(parts.bus, port);
  host.send(frame(1, OP.SGP, 67, 0, setting));
  expect(host.send(frame(1, 139))).toEqual(ok(139));
  return { ...parts, host };
}

test('by default each character is echoed at once, and backspace erases', () => {
  const { host } = inAscii(0);
  expect(host.type('A')).toBe('A');
  expect(host.type('SGP 0, 2, 19\b\x7f-5')).toBe('SGP 0, 2, 19\b\x7f-5');
  expect(host.type('\r')).toBe('\rBA 100 -5\r');
  expect(host.type('AMST\r\n')).toBe('AMST\rBA 100 0\r');
  expect(host.type('BMST\r')).toBe('');
});

test('bit 4 echoes the whole line, and bit 5 nothing, with or without bit 4', () => {
  const { host } = inAscii(ECHO_LINE);
  expect(host.type('AMSX\bT')).toBe('');
  expect(host.type('\r')).toBe('AMST\rBA 100 0\r');
  for (const setting of [NO_ECHO, NO_ECHO + ECHO_LINE]) expect(inAscii(setting).host.type('AMST\r')).toBe('BA 100 0\r');
});

test('case and spaces are free, silence does not end a line, and errors have their status', () => {
  const { host, bus } = inAscii(NO_ECHO);
  host.type('a  mvp abs,');
  bus.advance(5e6);
  expect(host.type('0,50000\r')).toBe('BA 100 50000\r');
  expect(host.type('AJA 0\rAMVP X, 0, 1\rAROR 0, x\rAGAP 0, 1\r\r')).toBe('BA 2 0\rBA 3 0\rBA 4 0\rBA 4 0\r');
});

test('RUN starts the program at 0, and STOP halts it', () => {
  const { host, bus, twin } = inAscii(NO_ECHO);
  twin.load({ instructions: [cell(OP.SGP, 0, 2, 7), cell(OP.JA, 0, 0, 1)] });
  expect(host.type('ARUN\r')).toBe('BA 100 0\r');
  bus.advance(1000);
  expect(twin.signals()).toMatchObject({ state: 'running', var0: 7 });
  expect(host.type('ASTOP\r')).toBe('BA 100 0\r');
  expect(twin.signals().state).toBe('stopped');
});

test.each(['\r', '\r\n'])('BIN ended by %j is answered in ASCII, and a frame can follow at once', (end) => {
  const { host } = inAscii(NO_ECHO);
  expect(host.type(`ABIN${end}`)).toBe('BA 100 0\r');
  expect(host.send(frame(1, OP.MST))).toEqual(ok(OP.MST));
});

test('the mode belongs to one port of the module, and outlives a connection', () => {
  const { host, bus } = inAscii(NO_ECHO, { port: 'usb' });
  host.connection.close();
  expect(hostOn(bus, 'usb').type('ZMST\r')).toBe('BA 100 0\r');
  expect(hostOn(bus).send(frame(1, OP.MST))).toEqual(ok(OP.MST));
});

test.each(['serial', 'usb'])('on %s a binary frame gets no reply, and spoils one line at most', (port) => {
  const { host } = inAscii(NO_ECHO, { port });
  expect(host.send(frame(1, 139))).toHaveLength(0);
  expect(host.type('AMST\rAMST\r')).toBe('BA 100 0\r');
});

test('bit 0 starts the module in ASCII', () => {
  const { bus, twin } = busOf();
  const host = hostOn(bus);
  expect(host.send(frame(1, OP.SGP, 67, 0, 1 + NO_ECHO))).toEqual(ok(OP.SGP, 33));
  twin.powerCycle();
  expect(host.type('AGGP 67, 0\r')).toBe('BA 100 33\r');
});

test('modules in both modes share a line', () => {
  const { host } = inAscii(NO_ECHO, { modules: 2 });
  for (let i = 0; i < 3; i++) {
    expect(host.type('AGGP 66, 0\r')).toBe('BA 100 1\r');
    expect(host.send(frame(2, OP.GGP, 66))).toEqual(frame(2, 2, 100, OP.GGP, 2));
  }
});

test('a group executes without echo or reply', () => {
  const { host, twin } = inAscii(0);
  host.type('ASGP 87, 0, 26\r');
  expect(host.type('ZSGP 0, 2, 4\r')).toBe('');
  expect(twin.read('var0')).toBe(4);
});

test('a line of 128 characters is executed, and a longer one refused whole', () => {
  const { host, twin } = inAscii(NO_ECHO);
  expect(host.type(`${'ASGP 0, 2, 1'.padEnd(128)}\r`)).toBe('BA 100 1\r');
  expect(host.type(`${'ASGP 0, 2, 2'.padEnd(129)}\r${'ASGP 0, 2, 3'.padEnd(500)}\b\b\r`)).toBe('BA 2 0\rBA 2 0\r');
  expect(twin.read('var0')).toBe(1);
  expect(twin.diagnostics).toMatchObject([{ code: 'line-too-long', message: expect.stringContaining('128') }]);
});
