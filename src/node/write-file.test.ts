import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../test/support/cli.js';
import { AtomicFile, writeFile } from './write-file.js';

test('the old content stays until the commit, and a discard leaves nothing behind', () => {
  const folder = folderWith({ a: 'old' });
  const file = new AtomicFile(join(folder, 'a'));
  file.write('new');
  expect(readFileSync(join(folder, 'a'), 'utf8')).toBe('old');
  file.discard();
  expect([readdirSync(folder), readFileSync(join(folder, 'a'), 'utf8')]).toEqual([['a'], 'old']);
});

test('a file keeps its permissions, and a link stays a link, even to a file that is yet to be made', () => {
  const folder = folderWith({ a: 'old' });
  chmodSync(join(folder, 'a'), 0o666);
  for (const target of ['a', 'b']) {
    symlinkSync(target, join(folder, `to-${target}`));
    writeFile(join(folder, `to-${target}`), 'new');
    expect([
      lstatSync(join(folder, `to-${target}`)).isSymbolicLink(),
      readFileSync(join(folder, target), 'utf8'),
    ]).toEqual([true, 'new']);
  }
  expect(statSync(join(folder, 'a')).mode & 0o777).toBe(0o666);
});

test('a failure names the file and the cause', () => {
  const folder = folderWith();
  symlinkSync('loop', join(folder, 'loop'));
  expect(() => writeFile(join(folder, 'no/a'), '')).toThrow(/no\/a: no such file or directory/);
  expect(() => writeFile(folder, '')).toThrow('it is a folder');
  expect(() => writeFile(join(folder, 'loop'), '')).toThrow('too many symbolic links');
  if (existsSync('/dev/full')) expect(() => writeFile('/dev/full', 'x')).toThrow('no space left on device');
});
