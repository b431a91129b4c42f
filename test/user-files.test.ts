// Users' files: which an output may replace, how they are found, and what is said of the wrong kind.
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, folderWith, ROOT, run, tmcl } from './support/cli.js';
import { needsPython, PYTHON } from './support/needs.js';

const FILES = {
  'a.tmc': 'SGP 0, 2, 1\n',
  'index.tmc': 'SAP 4, 0, 500\nMVP ABS, 0, 1000\n',
  'setup.tmc': 'SAP 4, 0, 500\n',
  'motor.inc': 'Speed = 500\n',
  'slide.rig.yaml': 'start: 1rev\n',
  'a.test.yaml': 'program: a.tmc\ntests:\n  - name: sets it\n    steps:\n      - until: { var0: 1 }\n',
  'notes.txt': 'Do not lose this.\n',
};

const OUTPUTS = {
  'params save': (file) => ['params', 'save', file, '--port', 'twin:'],
  'watch -o': (file) => ['watch', '--count', '1', '-o', file, '--port', 'twin:'],
  'watch --json -o': (file) => ['watch', '--count', '1', '--json', '-o', file, '--port', 'twin:'],
  'asm -o': (file) => ['asm', 'a.tmc', '-o', file],
  'asm --listing': (file) => ['asm', 'a.tmc', '--listing', file],
  'test --junit': (file) => ['test', '--junit', file],
  'test --lcov': (file) => ['test', '--lcov', file],
};

const contentsOf = (cwd) =>
  Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'utf8')]));

describe.each(Object.entries(OUTPUTS))('%s', (command, argsFor) => {
  it("replaces none of a user's files", async () => {
    const cwd = folderWith(FILES);
    // The kinds of file are told apart in one place, so the other commands need only show that they go there.
    const names = Object.keys(FILES).filter((name) => name !== 'a.tmc');
    for (const name of command === 'params save' ? names : ['index.tmc', 'notes.txt']) {
      expect(await tmcl(argsFor(name), { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining(name) });
    }
    expect(contentsOf(cwd)).toEqual(FILES);
  });

  it('replaces its own earlier output in silence, whatever its name', async () => {
    const cwd = folderWith(FILES);
    for (const _ of [1, 2]) expect((await tmcl(argsFor('result'), { cwd })).code).toBe(0);
  });
});

it.each([
  ['--trace', 'out.csv'],
  ['--plot', 'out.svg'],
])('run %s does not replace a program through a link', async (flag, name) => {
  const cwd = folderWith(FILES);
  symlinkSync('index.tmc', join(cwd, name));
  expect((await tmcl(['run', 'a.tmc', flag, name], { cwd })).code).toBe(2);
  expect(contentsOf(cwd)['index.tmc']).toBe(FILES['index.tmc']);
});

it('saved settings that have become a program are kept, unless --yes is given', async () => {
  const cwd = folderWith();
  const save = (...more) => tmcl([...OUTPUTS['params save']('axis.tmc'), ...more], { cwd });
  await save();
  const saved = contentsOf(cwd)['axis.tmc'];
  writeFileSync(join(cwd, 'axis.tmc'), `${saved}ROR 0, 500\n`);
  expect([(await save()).code, (await save('--yes')).code, contentsOf(cwd)]).toEqual([2, 0, { 'axis.tmc': saved }]);
});

it('on a terminal the person is asked', async (context) => {
  needsPython(context, 'python3', 'pty');
  const terminal = `import os, pty, sys
pid, fd = pty.fork()
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
while b']' not in os.read(fd, 1): pass
os.write(fd, sys.argv[1].encode() + b'\\r')
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
  const cwd = folderWith(FILES);
  const answer = (text) =>
    run(PYTHON, ['-c', terminal, text, process.execPath, CLI, ...OUTPUTS['asm -o']('notes.txt')], { cwd });
  expect([(await answer('n')).code, contentsOf(cwd)]).toEqual([1, FILES]);
  expect([(await answer('y')).code, readFileSync(join(cwd, 'notes.txt'))[0]]).toEqual([0, 9]);
});

it('every command that writes a file asks the one function first', () => {
  const sources = readdirSync(join(ROOT, 'src/cli'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const unguarded = sources.filter((name) => {
    const text = readFileSync(join(ROOT, 'src/cli', name), 'utf8');
    return /writeFiles?(Sync)?\(|new AtomicFile\(/.test(text) && !text.includes('approveOutput(');
  });
  // init replaces nothing, so it has nothing to ask.
  expect(unguarded).toEqual([join('commands', 'init.ts'), join('module', 'console-history.ts')]);
});

it.each([
  [['-o', 'missing/a.bin', '--listing', 'a.lst']],
  [['-o', '/dev/full', '--listing', 'a.lst']],
  [['--listing', 'missing/a.lst']],
])('asm %j leaves neither file behind', async (flags) => {
  const cwd = folderWith(FILES);
  expect([(await tmcl(['asm', 'a.tmc', ...flags], { cwd })).code, contentsOf(cwd)]).toEqual([2, FILES]);
});

it.each([
  [['test', 'a.tmc'], 'it is a program, not a test file; run it with "tmcl run"'],
  [['test', 'slide.rig.yaml'], 'it is a rig, not a test file'],
  [['run', 'a.test.yaml'], 'it is a test file, not a program; run it with "tmcl test"'],
  [['run', 'a.tmc', '--rig', 'a.test.yaml'], 'it is a test file, not a rig'],
  [['lint', 'slide.rig.yaml'], 'it is a rig, not a program'],
  [['asm', 'a.test.yaml'], 'it is a test file, not a program'],
  [['disasm', 'a.tmc'], 'it is a program, not an assembled program'],
  [['load', 'a.test.yaml', '--port', 'twin:'], 'it is a test file, not a program'],
  [['params', 'restore', 'slide.rig.yaml', '--port', 'twin:'], 'it is a rig, not a program'],
])('%j says that it is the wrong kind of file', async (args, message) => {
  expect(await tmcl(args, { cwd: folderWith(FILES) })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`is the wrong kind of file: ${message}`),
  });
});

describe('where the shell expands no wildcards', () => {
  const nested = { 'b (old) [1]/b.tmc': 'STOP', 'b (old) [1]/b (2).tmc': 'STOP', 'b (old) [1]/deep/c.TMC': 'STOP' };

  it.each([
    ['*.tmc', 3],
    ['?.tmc', 1],
    ['b (old) [1]\\*.tmc', 2],
    ['*/b (?).tmc', 1],
    ['**/b*.tmc', 2],
    ['b (old) [1]', 3],
    ['.', 6],
  ])('lint %s checks %i files', async (path, count) => {
    const { stderr } = await tmcl(['lint', path], { cwd: folderWith({ ...FILES, ...nested }) });
    expect(stderr).toMatch(new RegExp(`^${count} files?: `));
  });

  it('test runs what matches, and a pattern with no match is a wrong call', async () => {
    const cwd = folderWith(FILES);
    expect((await tmcl(['test', join(cwd, '*.test.yaml')])).stdout).toContain('1 passed');
    for (const command of ['test', 'lint']) {
      expect(await tmcl([command, '*.nothing'], { cwd })).toMatchObject({
        code: 2,
        stderr: 'error: no file matches *.nothing\n',
      });
    }
  });
});

it.each(['\\\\server\\share\\motor.inc', '\\Projects\\motor.inc', '/home/other/motor.inc'])(
  '#include %s is tried by its last part',
  async (name) => {
    const cwd = folderWith({ ...FILES, 'b.tmc': `#include ${name}\nROR 0, Speed\n` });
    expect((await tmcl(['asm', 'b.tmc'], { cwd })).code).toBe(0);
  },
);
