import fc from 'fast-check';
import { expect, test } from 'vitest';
import { program, soup, source } from '../../test/support/random-sources.js';
import { TMCM_1180 } from '../profile/tmcm-1180.js';
import { formatDiagnostic } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { assemble } from './assemble.js';
import { decodeBinary, encodeBinary } from './binary.js';
import { disassemble } from './disassemble.js';
import { lint } from './lint/lint.js';
import { parseCommand } from './parse-command.js';
import { complete } from './service/completion.js';
import { definitionAt } from './service/definition.js';
import { highlightLine } from './service/highlight.js';
import { hover } from './service/hover.js';
import { includesFrom } from './service/includes.js';

test('any bytes that are a .bin come back the same through the disassembler and the assembler', () => {
  fc.assert(
    fc.property(program, (cells) => {
      const bytes = encodeBinary(cells);
      const text = disassemble(decodeBinary(bytes));
      const again = assemble(text, { closingStop: !text.includes('--no-stop') });
      expect(encodeBinary(again.instructions)).toEqual(bytes);
    }),
  );
});

test('a .bin with any one byte changed is refused at that instruction', () => {
  const nonEmpty = program.filter((cells) => cells.length > 0);
  fc.assert(
    fc.property(nonEmpty, fc.nat(), fc.integer({ min: 1, max: 255 }), (cells, at, change) => {
      const bytes = encodeBinary(cells);
      const offset = at % bytes.length;
      bytes[offset] += change;
      expect(() => decodeBinary(bytes)).toThrow(`at offset ${offset - (offset % 8)}:`);
    }),
  );
});

test('any bytes are either a .bin or refused with an InputError', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      let cells;
      try {
        cells = decodeBinary(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      expect(encodeBinary(cells)).toEqual(bytes);
    }),
  );
});

test('any source gives either instructions that fit their fields, or an error with a place', () => {
  fc.assert(
    fc.property(fc.oneof(source, fc.uint8Array()), soup, (main, included) => {
      const assembly = assemble(main, { include: includesFrom(new Map([['a.inc', included]])) });
      const errors = assembly.diagnostics.filter(({ severity }) => severity === 'error');
      expect(assembly.ok).toBe(errors.length === 0);
      expect(decodeBinary(encodeBinary(assembly.instructions))).toEqual(assembly.instructions);
      for (const { column, length, source: line } of errors) {
        expect(column >= 1 && length >= 1 && column + length - 1 <= line.length).toBe(true);
      }
    }),
  );
});

test('the linter has words for whatever it finds in any program', () => {
  fc.assert(
    fc.property(program, fc.constantFrom('none', 'tmcm-1180'), (cells, module) => {
      for (const diagnostic of lint(assemble(disassemble(cells), { closingStop: false }), { module })) {
        expect(diagnostic).toMatchObject({ line: expect.any(Number), help: expect.any(String) });
        expect(formatDiagnostic(diagnostic)).not.toMatch(/NaN|undefined|Infinity|\[object/);
      }
    }),
  );
});

test('a direct command is either what the assembler makes of it, or an InputError', () => {
  const line = source.map((text) =>
    text
      .trim()
      .split(/[\r\n]/)
      .at(-1),
  );
  fc.assert(
    fc.property(line, (text) => {
      let command;
      try {
        command = parseCommand(text);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      expect(assemble(text).instructions[0]).toEqual(command);
    }),
  );
});

test('the editor service answers at any place in any source', () => {
  fc.assert(
    fc.property(source, fc.nat(), fc.nat(), (text, row, at) => {
      const assembly = assemble(text);
      const lines = text.split(/\r\n?|\n/);
      const line = lines[row % lines.length];
      const offset = at % (line.length + 1);
      const position = { file: 'program.tmc', line: (row % lines.length) + 1, column: offset + 1 };
      const edges = highlightLine(line).flatMap(({ start, end }) => [start, end]);
      expect([...edges, line.length]).toEqual([...edges, line.length].sort((a, b) => a - b));
      expect(complete(TMCM_1180, assembly, line, offset)?.start ?? 0).toBeLessThanOrEqual(offset);
      expect(JSON.stringify(hover(TMCM_1180, assembly, position) ?? '')).not.toMatch(/NaN|undefined|Infinity/);
      expect(definitionAt(assembly, position)?.line ?? 1).toBeLessThanOrEqual(lines.length);
    }),
  );
});
