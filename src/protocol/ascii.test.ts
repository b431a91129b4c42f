import { expect, test } from 'vitest';
import { addressLetter, formatAsciiReply, letterAddress, parseAsciiRequest } from './ascii.js';

test.each([
  ['MVP ABS, 0, 50000', [4, 0, 0, 50000]],
  ['  mvp   rel ,0,-7 ', [4, 1, 0, -7]],
  ['ROR0,+350', [1, 0, 0, 350]],
  ['MST', [3, 0, 0, 0]],
  ['GAP 1', [6, 1, 0, 0]],
  ['SGP 3, 2, 4294967295', [9, 3, 2, -1]],
  ['RFS STATUS, 0, 99', [13, 2, 0, 99]],
  ['RFS STOP', [13, 1, 0, 0]],
  ['UF7 1, 2, 3', [71, 1, 2, 3]],
  ['RUN', [129, 1, 0, 0]],
  ['stop', [128, 0, 0, 0]],
])('reads %j', (text, [opcode, type, motor, value]) => {
  expect(parseAsciiRequest(text)).toEqual({ kind: 'command', command: { opcode, type, motor, value } });
});

test('takes exactly the direct commands of the manual', () => {
  const direct = 'ROL ROR MST SAP GAP STAP RSAP SGP GGP STGP RSGP SIO GIO SCO GCO CCO UF0 UF7'.split(' ');
  for (const word of direct) expect(parseAsciiRequest(word).kind, word).toBe('command');
  for (const word of ['', 'ACO', 'JA 0', 'CALC ADD, 1', 'WAIT', 'AAP', 'EI', 'UF8', 'MVPA', '6', 'constructor']) {
    expect(parseAsciiRequest(word), word).toEqual({ kind: 'refused', status: 2 });
  }
});

test.each([
  ['MVP FAR, 0, 1', 3],
  ['MVP', 3],
  ['ROR 0, fast', 4],
  ['ROR 0, 1.5', 4],
  ['ROR 0 100', 4],
  ['ROR 0,', 4],
  ['GAP 256, 0', 4],
  ['GAP -1, 0', 4],
  ['SAP 4, 0, 4294967296', 4],
  ['SAP 4, 0, -2147483649', 4],
  ['SAP 4, 0, 1, 2', 4],
  ['RUN 5', 4],
])('refuses %j with status %i', (text, status) => {
  expect(parseAsciiRequest(text)).toEqual({ kind: 'refused', status });
});

test("writes the manual's reply", () => {
  expect(formatAsciiReply(2, 1, { status: 100, value: -5000 })).toBe('BA 100 -5000\r');
});

test('gives every address a letter of one byte, and its own', () => {
  for (let address = 0; address < 256; address++) {
    expect(addressLetter(address).charCodeAt(0)).toBeLessThan(256);
    expect(letterAddress(addressLetter(address))).toBe(address);
  }
});
