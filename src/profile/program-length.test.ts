import { expect, test } from 'vitest';
import { assemble, Twin } from '../index.js';
import { whyTooLong } from './program-length.js';
import { TMCM_1180 } from './tmcm-1180.js';

const FULL = `Top: ${'MST 0\n'.repeat(2047)}JA Top`;

test('the assembler and the twin name the added STOP that makes a program too long', () => {
  const assembly = assemble(FULL);
  const words = /2049 instructions with the closing STOP that the assembler adds.*holds 2048.*--no-stop/;
  expect(assembly.diagnostics).toMatchObject([{ code: 'program-too-long', message: expect.stringMatching(words) }]);
  expect(() => new Twin().load(assembly)).toThrow(words);
  expect(whyTooLong(TMCM_1180, assemble(FULL, { closingStop: false }))).toBeUndefined();
});

test('a STOP that is written, or read from a .bin, is not called added', () => {
  const plain = 'the program has 2049 instructions, and the TMCM-1180 holds 2048';
  expect(whyTooLong(TMCM_1180, assemble(`${FULL}\nSTOP`))).toBe(plain);
  expect(whyTooLong(TMCM_1180, { instructions: assemble(FULL).instructions })).toBe(plain);
});

test('leaving the STOP out is advised only where it is enough', () => {
  expect(whyTooLong(TMCM_1180, assemble(`MST 0\n${FULL}`))).toMatch(
    /2050 instructions with the closing STOP.*holds 2048$/,
  );
});
