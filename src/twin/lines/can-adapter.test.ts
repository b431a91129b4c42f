import { expect, test } from 'vitest';
import { busOf, hostOn } from '../../../test/support/lines.js';

const BELL = '\x07';

function opened(modules = 1, options = {}) {
  const parts = busOf(modules, options);
  const host = hostOn(parts.bus, 'can');
  expect(host.type('C\rS8\r\rO\rO\r')).toBe('\r\r\r\r\r');
  return { ...parts, host };
}

test('a reply has the length and identifier format of its command', () => {
  const { host } = opened();
  expect(host.type('t0017090002FFFFFFFE\r')).toBe('z\rt0027016409FFFFFFFE\r');
  expect(host.type('t00180A00020000000077\r')).toBe('z\rt002801640AFFFFFFFE00\r');
  expect(host.type('T0000000170a000200000000\r')).toBe('Z\rT00000002701640AFFFFFFFE\r');
});

test('the version text needs 8 bytes for its last character', () => {
  const { host } = opened();
  expect(host.type('t00188800000000000000\r')).toBe('z\rt00283131383056343432\r');
  expect(host.type('t001788000000000000\r')).toBe('z\rt002731313830563434\r');
});

test('ID, reply ID and secondary ID can be changed', () => {
  const { host, twins } = opened(2);
  expect(host.type('t001709470000000345\r')).toBe('z\rt002745640900000345\r');
  expect(host.type('t345709460000000700\r')).toBe('z\rt700745640900000700\r');
  host.type('t345709530000000050\rt002709530000000050\r');
  expect(host.type('t050703000000000000\r')).toBe('z\rt700745640300000000\rt002702640300000000\r');
  expect(twins[0].diagnostics.filter(({ code }) => code !== 'lockout')).toEqual([]);
});

test('foreign, short and remote frames are acknowledged by the adapter, and ignored by the module', () => {
  const { host } = opened();
  for (const line of ['t123703000000000000', 't000703000000000000', 't0016030000000000', 'r0017']) {
    expect(host.type(`${line}\r`), line).toBe('z\r');
  }
});

test('the adapter refuses frames unless it is open, and whatever it does not know', () => {
  const { host } = opened();
  const stop = 't001703000000000000\r';
  expect(host.type(`C\r${stop}L\r${stop}O\r`)).toBe(`\r${BELL}\r${BELL}\r`);
  expect(host.type(`S9\rhello\rt0017030\r${'t'.repeat(100_000)}\r`)).toBe(BELL.repeat(4));
  expect(host.type('V\rN\rF\r')).toMatch(/^V\d{4}\rN.{4}\rF00\r$/);
  expect(host.type(stop)).toBe('z\rt002701640300000000\r');
});

test('after Z1 a frame carries the milliseconds of the minute', () => {
  const { host, bus } = opened();
  bus.advance(60_255_000);
  expect(host.type('Z1\rt001703000000000000\r')).toBe('\rz\rt00270164030000000000FF\r');
});

test('command 139 leaves CAN binary', () => {
  const { host } = opened();
  host.type('t00178B000000000000\r');
  expect(host.type('t001703000000000000\r')).toBe('z\rt002701640300000000\r');
});

test('a shared ID and a wrong bit rate are answered, with a diagnostic', () => {
  const { host, twin } = opened(2);
  host.type('t002709470000000001\rS4\r');
  expect(host.type('t001703000000000000\r')).toBe(`z\r${'t002701640300000000\r'.repeat(2)}`);
  expect(twin.diagnostics.map(({ code }) => code)).toEqual(['shared-address', 'can-bit-rate']);
});

test('with baud timing a round trip takes two frames of 103 bits', () => {
  const { host, bus } = opened(1, { baudTiming: true });
  host.type('t001703000000000000\r');
  bus.advance(1000);
  expect(host.received.at(-1).timeUs).toBe(206);
});
