import { expect, test } from 'vitest';
import { assemble } from './assemble.js';
import { decodeBinary, encodeBinary } from './binary.js';
import { disassemble } from './disassemble.js';

const bytesOf = (source) => encodeBinary(assemble(source).instructions);

test('a wrong byte is reported with its offset', () => {
  const bytes = bytesOf('MST 0\nMST 0\nROR 0, 5');
  bytes[22] = 6;
  expect(() => decodeBinary(bytes, 'a.bin')).toThrow(
    /^a\.bin is damaged.*instruction 2 at offset 16: its checksum is 06, but its bytes add up to 07$/,
  );
});

test('a file that is cut short is reported with its offset', () => {
  expect(() => decodeBinary(bytesOf('MST 0').subarray(0, 13))).toThrow(
    /offset 8: the file ends after 5 of its 8 bytes/,
  );
});

test('the disassembly labels its targets, and sets subroutines apart', () => {
  const { instructions } = assemble('GIO 1, 0\nA: wait ticks,0,25\nCSUB B\nJC NE, A\nB: RSUB\nJA 99\nRAW 28, 1, 0, 0');
  expect(disassemble(instructions).split('\n')).toEqual([
    '          GIO 1, 0',
    '',
    'Lbl1:     WAIT TICKS, 0, 25',
    '          CSUB Lbl4',
    '          JC NE, Lbl1',
    '',
    'Lbl4:     RSUB',
    '',
    '          JA 99',
    '          RAW 28, 1, 0, 0',
    '',
  ]);
});

test('the disassembly says when it needs --no-stop', () => {
  expect(disassemble(assemble('MST 0', { closingStop: false }).instructions)).toMatch(/^\/\/.*--no-stop/);
});
