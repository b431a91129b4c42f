import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../../test/support/cli.js';
import { MAX_LISTED } from '../../workbench/core/limits.js';
import { DiskFolder } from './disk-folder.js';

function project(files = {}) {
  const inside = Object.entries({ 'a.tmc': 'STOP\n', 'notes.txt': 'private', '.git/x.tmc': 'STOP\n', ...files });
  const top = folderWith({
    'outside.tmc': 'private',
    'project-two/b.tmc': 'private',
    ...Object.fromEntries(inside.map(([name, content]) => [`project/${name}`, content])),
  });
  const root = join(top, 'project');
  return { top, root, folder: new DiskFolder(root) };
}

describe('confinement', () => {
  test.each([
    ['../outside.tmc', /outside the workbench's folder/],
    ['../missing.tmc', /outside the workbench's folder/],
    ['sub/../../outside.tmc', /outside the workbench's folder/],
    ['../project-two/b.tmc', /outside the workbench's folder/],
    ['notes.txt', /not a TMCL, rig or test file/],
    ['compose.yaml', /not a TMCL, rig or test file/],
    ['.git/x.tmc', /hidden/],
    ['a\0.tmc', /control character/],
    ['a.bin', /binary program/],
  ])('%j is neither read nor written', (path, cause) => {
    const { folder } = project();
    expect(() => folder.read(path)).toThrow(cause);
    expect(() => folder.save(path, 'x', null)).toThrow(cause);
  });

  test('an absolute path counts by where it leads', () => {
    const { top, folder } = project();
    expect(folder.read(join(folder.root, 'a.tmc')).text).toBe('STOP\n');
    expect(() => folder.bytes(join(top, 'outside.tmc'))).toThrow(/outside/);
  });

  test('links lead neither out of the folder nor to another kind of file', async () => {
    const { top, root, folder } = project();
    symlinkSync(join(top, 'outside.tmc'), join(root, 'out.tmc'));
    symlinkSync(top, join(root, 'up'));
    symlinkSync('notes.txt', join(root, 'notes.tmc'));
    symlinkSync(join(top, 'new.tmc'), join(root, 'dangling.tmc'));
    expect(() => folder.read('out.tmc')).toThrow(/leads to a file that is outside/);
    expect(() => folder.read('up/outside.tmc')).toThrow(/leads to a file that is outside/);
    expect(() => folder.read('notes.tmc')).toThrow(/leads to a file that is not a TMCL/);
    expect(() => folder.save('up/new.tmc', 'x', null)).toThrow(/leads to a file that is outside/);
    expect(() => folder.save('dangling.tmc', 'x', null)).toThrow(/cannot be reached/);
    expect(existsSync(join(top, 'new.tmc'))).toBe(false);
    expect((await folder.list()).files.map((file) => file.path)).toEqual(['a.tmc']);
  });

  test('a link within the folder is saved through, and stays a link', () => {
    const { root, folder } = project();
    symlinkSync('a.tmc', join(root, 'alias.tmc'));
    folder.save('alias.tmc', 'MST 0\n', folder.read('alias.tmc').version);
    expect(readFileSync(join(root, 'a.tmc'), 'utf8')).toBe('MST 0\n');
    expect(lstatSync(join(root, 'alias.tmc')).isSymbolicLink()).toBe(true);
  });

  test('a pipe is refused, not waited on', () => {
    const { root, folder } = project();
    spawnSync('mkfifo', [join(root, 'pipe.tmc')]);
    expect(() => folder.read('pipe.tmc')).toThrow(/not an ordinary file/);
  });
});

describe('saving', () => {
  test.each([
    ['Windows-1252 with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
    ['UTF-16 with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-8 with a mark and CR', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r')}`)],
  ])('keeps %s', (_, encode) => {
    const { root, folder } = project({ 'a.tmc': encode('// Größe\nSTOP\n') });
    const { text, version } = folder.read('a.tmc');
    folder.save('a.tmc', `// Maß\n${text}`, version);
    expect(readFileSync(join(root, 'a.tmc'))).toEqual(encode('// Maß\n// Größe\nSTOP\n'));
    expect(readdirSync(root).sort()).toEqual(['.git', 'a.tmc', 'notes.txt']);
  });

  test('keeps each line end of a file that mixes them', () => {
    const { root, folder } = project({ 'a.tmc': '\ufeffone\r\ntwo\nthree\r\nfour\n' });
    folder.save('a.tmc', 'new\none\ntwo\nthree\nfour\nlast', folder.read('a.tmc').version);
    expect(readFileSync(join(root, 'a.tmc'), 'utf8')).toBe('\ufeffnew\r\none\r\ntwo\nthree\r\nfour\nlast');
  });

  test('names a character that the encoding lacks, and leaves the file', () => {
    const before = Buffer.from('// Größe\n', 'latin1');
    const { root, folder } = project({ 'a.tmc': before });
    expect(() => folder.save('a.tmc', '\n// Ω', folder.read('a.tmc').version)).toThrow(/a.tmc: line 2 has "Ω"/);
    expect(readFileSync(join(root, 'a.tmc'))).toEqual(before);
  });

  test('reports a file that was changed, made or removed outside', () => {
    const { root, folder } = project();
    const path = join(root, 'a.tmc');
    const { version } = folder.read('a.tmc');
    writeFileSync(path, 'RSUB\n');
    expect(folder.save('a.tmc', 'mine', version)).toMatchObject({ conflict: true, file: { text: 'RSUB\n' } });
    expect(folder.save('a.tmc', 'mine', null).conflict).toBe(true);
    expect(readFileSync(path, 'utf8')).toBe('RSUB\n');
    rmSync(path);
    expect(folder.save('a.tmc', 'mine', version)).toEqual({ conflict: true, file: null });
  });

  test('makes the folders of a new file', () => {
    const { root, folder } = project();
    expect(folder.save('lib/io/pins.inc', 'Lamp = 0\n', null).conflict).toBe(false);
    expect(readFileSync(join(root, 'lib/io/pins.inc'), 'utf8')).toBe('Lamp = 0\n');
  });
});

test('a listing ends at its limit, and says so', async () => {
  const many = Array.from({ length: MAX_LISTED }, (_, n) => [`deep/${n}.tmc`, '']);
  const { files, truncated } = await project(Object.fromEntries(many)).folder.list();
  expect([files.length, files[0]?.path, truncated]).toEqual([MAX_LISTED, 'a.tmc', true]);
});
