// What Windows does differently, played on any system. `npm run test:windows` tries the real thing.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { folderWith } from '../../test/support/cli.js';
import { makeFolderOf } from './files.js';
import { parsePlace } from './serve/address.js';
import { lockFile } from './serve/file-lock.js';
import { writeFile } from './write-file.js';

vi.mock('node:fs', { spy: true });
afterEach(() => vi.resetAllMocks());

const failing = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

it.each(['EPERM', 'EACCES', 'EBUSY'])('a rename that fails with %s for a moment is tried again', (code) => {
  const path = join(folderWith({ a: 'old' }), 'a');
  vi.mocked(fs.renameSync).mockImplementationOnce(failing(code)).mockImplementationOnce(failing(code));
  writeFile(path, 'new');
  expect(fs.readFileSync(path, 'utf8')).toBe('new');
});

it('a rename that keeps failing names the cause, and leaves the old file alone', () => {
  const folder = folderWith({ a: 'old' });
  vi.mocked(fs.renameSync).mockImplementation(failing('EPERM'));
  expect(() => writeFile(join(folder, 'a'), 'new')).toThrow('another program has the file open');
  expect([fs.readdirSync(folder), fs.readFileSync(join(folder, 'a'), 'utf8')]).toEqual([['a'], 'old']);
});

it('a folder that is there is not made again, which the root of a drive would refuse', () => {
  vi.mocked(fs.mkdirSync).mockImplementation(failing('EPERM'));
  expect(() => makeFolderOf('/results.xml')).not.toThrow();
});

it('a lock is found where the file system folds letter case, and is named', () => {
  const folder = folderWith({ [`c.json.${process.ppid}.lock`]: '' });
  lockFile(join(folder, 'C.json'))();
  // A link stands in for the folding.
  const lock = join(folder, `C.json.${process.ppid}.lock`);
  fs.symlinkSync(`c.json.${process.ppid}.lock`, lock);
  vi.mocked(fs.readdirSync).mockReturnValueOnce([`c.json.${process.ppid}.lock`]);
  expect(() => lockFile(join(folder, 'C.json'))).toThrow(`If no server is running, delete ${lock}`);
});

it.each(['C:\\tmp\\tty', 'c:/tmp/tty', 'C:tty', '\\\\.\\COM4'])('%s is a path, not HOST:PORT', (path) => {
  expect(parsePlace(path)).toEqual({ path });
});

it('a host with a name of one letter is still a host', () => {
  expect(parsePlace('c:4001')).toEqual({ host: 'c', port: 4001 });
});
