// Random programs and damaged source texts, for property tests.
import fc from 'fast-check';
import { disassemble } from '../../src/language/disassemble.js';
import { INSTRUCTIONS } from '../../src/protocol/instructions.js';

const byte = fc.oneof(fc.constant(0), fc.nat(12), fc.constantFrom(140, 153, 154, 210, 212, 255), fc.nat(255));
export const cell = fc.record({
  opcode: fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...INSTRUCTIONS.map((spec) => spec.opcode)) }, fc.nat(255)),
  type: byte,
  motor: fc.oneof({ weight: 3, arbitrary: fc.constant(0) }, byte),
  value: fc.oneof(fc.constant(0), fc.nat(30), fc.integer()),
});
export const program = fc.array(cell, { maxLength: 60, size: 'max' });

// biome-ignore format: a table
const piece = fc.oneof(
  fc.constantFrom(...INSTRUCTIONS.map((spec) => `\n${spec.mnemonic} `), '\nRAW ', '\nA = ', '\nb=', '\nL:', '\n#include '),
  fc.constantFrom(...',,,()+-*/^:=$%.#"; \t\r', '//', '// lint-ignore ', 'A', 'B', 'l', 'ABS', 'NOT', 'EQ', 'LN(', 'a.inc'),
  fc.constantFrom('0', '1', '2', '0.5', '255', '1e308', '$FF', ', 0, ', '0, 0'),
  fc.string({ unit: 'binary', maxLength: 2 }),
);
export const soup = fc.array(piece, { maxLength: 60, size: 'max' }).map((pieces) => pieces.join(''));
const damaged = fc.tuple(program, fc.nat(), fc.nat(3), piece).map(([cells, at, cut, inserted]) => {
  const text = disassemble(cells);
  return text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + cut);
});
export const source = fc.oneof(soup, damaged);
