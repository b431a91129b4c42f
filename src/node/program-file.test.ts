import { mkdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../test/support/cli.js';
import { InputError } from '../text/input-error.js';
import { readBytes } from './files.js';
import { readProgram } from './program-file.js';

const values = ({ instructions }) => instructions.slice(0, -1).map(({ value }) => value);

test('an include is found whatever its case or slash, and is named as it is on disk', () => {
  const folder = folderWith({
    'my work/main.c': '#include LIB\\motor.INC\n#include C:\\Projects\\Old\\near.inc',
    'my work/Lib/Motor.inc': Buffer.from('\ufeffCOMP 1\r\n#include ..\\..\\TOP.inc', 'utf16le'),
    'my work/Near.inc': 'COMP 3',
    'top.inc': 'COMP 2',
  });
  const assembly = readProgram(join(folder, 'my work/main.c'));
  expect(values(assembly)).toEqual([1, 2, 3]);
  expect(relative(folder, assembly.locations[0].file).toLowerCase()).toBe(join('my work', 'lib', 'motor.inc'));
});

test("the including file's folder comes first, then the include folders, the main folder and the built-in files", () => {
  const folder = folderWith({
    'main.tmc': '#include sub/a.inc',
    'sub/a.inc': '#include b.inc\n#include c.inc\n#include d.inc\n#include Interrupts.inc\nCOMP TI_GLOBAL',
    'sub/b.inc': 'COMP 1',
    'extra/b.inc': 'COMP -1',
    'extra/c.inc': 'COMP 2',
    'c.inc': 'COMP -2',
    'd.inc': 'COMP 3',
  });
  const includeDirs = [join(folder, 'absent'), join(folder, 'extra')];
  expect(values(readProgram(join(folder, 'main.tmc'), { includeDirs }))).toEqual([1, 2, 3, 255]);
});

test('a circle through a link is seen as one', () => {
  const folder = folderWith({ 'main.tmc': '#include again/main.tmc' });
  symlinkSync(folder, join(folder, 'again'));
  expect(readProgram(join(folder, 'main.tmc')).diagnostics).toMatchObject([{ code: 'circular-include' }]);
});

test('only a plain file can be included', () => {
  const folder = folderWith({ 'main.tmc': '#include lib\n#include main.tmc/a.inc' });
  mkdirSync(join(folder, 'lib'));
  const { diagnostics } = readProgram(join(folder, 'main.tmc'));
  expect(diagnostics).toMatchObject([{ code: 'missing-include' }, { code: 'missing-include' }]);
});

test('a reader of its own can refuse an include', () => {
  const folder = folderWith({ 'main.tmc': '#include secret.inc', 'secret.inc': 'STOP' });
  const read = (path) => {
    if (path.endsWith('.inc')) throw new InputError('not allowed');
    return readBytes(path);
  };
  expect(readProgram(join(folder, 'main.tmc'), { read }).diagnostics).toMatchObject([
    { line: 1, message: 'not allowed' },
  ]);
});

test('a .bin is read as it is, and its warnings give the address', () => {
  const path = join(folderWith({ 'A.BIN': Uint8Array.of(3, 0, 0, 0, 0, 0, 0, 3, 3, 0, 1, 0, 0, 0, 0, 4) }), 'A.BIN');
  expect(readProgram(path)).toMatchObject({
    ok: true,
    instructions: [{ opcode: 3 }, { opcode: 3, motor: 1 }],
    diagnostics: [{ code: 'unknown-motor', file: path, address: 1, message: expect.stringMatching(/^address 1: /) }],
  });
});
