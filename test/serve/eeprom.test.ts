import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, tmcl } from '../support/cli.js';
import { frame, OP } from '../support/lines.js';
import { PATIENTLY, serve } from './clients.js';

const FIXTURE = readFileSync(join(ROOT, 'test/fixtures/0.1.0/modules.eeprom.json'), 'utf8');
const OPTIONS = ['--serial', '0', '--eeprom', 'e.json'];
const textIn = (cwd) => readFileSync(join(cwd, 'e.json'), 'utf8');
const moduleIn = (cwd, number = 1) => JSON.parse(textIn(cwd)).modules[number];

async function kill(server) {
  server.child.kill('SIGKILL');
  await server.done;
}

test('a file of version 0.1.0 gives back settings, variables, coordinates and a program that starts', async () => {
  const cwd = folderWith({ 'e.json': FIXTURE });
  const server = await serve([...OPTIONS, '--modules', '2', '--speed', '0'], { cwd });
  const host = await server.host();
  await server.advance('10s');
  expect(await host.ask(OP.GAP, 4)).toEqual([100, 1500]);
  expect(await host.ask(OP.GGP, 7, 2)).toEqual([100, -42]);
  expect(await host.ask(OP.GAP, 1)).toEqual([100, 25_600]);
  host.write(frame(20, OP.GGP, 66));
  expect(await host.read(9)).toEqual(frame(2, 20, 100, OP.GGP, 20));
});

test('a store keeps the modules that are not served, and the link that leads to the file', async () => {
  const cwd = folderWith({ 'kept/real.json': FIXTURE });
  symlinkSync('kept/real.json', join(cwd, 'e.json'));
  const host = await (await serve(OPTIONS, { cwd })).host();
  await host.ask(OP.SAP, 4, 0, 9);
  await host.ask(OP.STAP, 4);
  expect(moduleIn(cwd)).toMatchObject({ axis: { maxPositioningSpeed: 9 }, writes: { 'axis.maxPositioningSpeed': 2 } });
  expect(moduleIn(cwd, 2).settings.serialAddress).toBe(20);
  expect(lstatSync(join(cwd, 'e.json')).isSymbolicLink()).toBe(true);
});

test('what a host saw acknowledged survives kill -9 in the middle of further stores', async () => {
  const cwd = folderWith();
  let acknowledged = 0;
  for (const count of [1, 7, 30, 0]) {
    const server = await serve(OPTIONS, { cwd });
    const host = await server.host();
    const [, stored] = await host.ask(OP.GGP, 0, 2);
    expect(stored).toBeGreaterThanOrEqual(acknowledged);
    for (let value = stored + 1; value <= stored + 200; value++) {
      host.write(frame(1, OP.SGP, 0, 2, value));
      host.write(frame(1, OP.STGP, 0, 2));
      if (value > stored + count) continue;
      expect((await host.read(18))[11]).toBe(100);
      acknowledged = value;
    }
    await kill(server);
  }
  expect(acknowledged).toBeGreaterThanOrEqual(38);
  expect(readdirSync(cwd).filter((name) => name.endsWith('.lock'))).toHaveLength(1);
});

test('a finished download survives kill -9 and starts by itself, and an unfinished one does not replace it', async () => {
  const cwd = folderWith();
  const first = await serve(OPTIONS, { cwd });
  const host = await first.host();
  const commands = [[OP.SGP, 77, 0, 1], [132], [OP.SGP, 5, 2, 99], [OP.STOP], [133], [132], [OP.SGP, 5, 2, 1]];
  for (const command of commands) await host.ask(...command);
  await kill(first);
  expect(moduleIn(cwd).program).toEqual(['SGP 5, 2, 99', 'STOP']);
  const second = await serve([...OPTIONS, '--speed', '0'], { cwd });
  await second.advance('1ms');
  expect(await (await second.host()).ask(OP.GGP, 5, 2)).toEqual([100, 99]);
});

test("a program's own stores are saved with no host about, and their wear is told", async () => {
  const cwd = folderWith({ 'p.tmc': 'Loop: CALC ADD, 1\nAGP 0, 2\nSTGP 0, 2\nCOMP 300\nJC LT, Loop\nSTOP\n' });
  const server = await serve(['p.tmc', ...OPTIONS], { cwd });
  await expect.poll(() => moduleIn(cwd).variables, PATIENTLY).toEqual({ 0: 300 });
  expect(moduleIn(cwd).writes['variables.0']).toBe(300);
  await server.said(/p\.tmc:3:.*\[eeprom-wear\]/);
});

test('a failed write is reported and gets status 7, and the file stays whole', async () => {
  const cwd = folderWith();
  const server = await serve(OPTIONS, { cwd });
  const host = await server.host();
  const before = textIn(cwd);
  mkdirSync(join(cwd, 'e.json.saving'));
  expect(await host.ask(OP.SGP, 77, 0, 1)).toEqual([7, 1]);
  expect(await host.ask(OP.STGP, 77)).toEqual([7, 0]);
  await server.said(/cannot write the EEPROM file e\.json: it is a folder/);
  expect(textIn(cwd)).toBe(before);
  rmSync(join(cwd, 'e.json.saving'), { recursive: true });
  expect(await host.ask(OP.SGP, 77, 0, 1)).toEqual([100, 1]);
  expect(moduleIn(cwd).settings.autostart).toBe(1);
});

test.each([
  ['damaged', FIXTURE.slice(0, 500)],
  ['newer', FIXTURE.replace('"version": 1', '"version": 3')],
])('a %s file is refused and left untouched', async (cause, text) => {
  const cwd = folderWith({ 'e.json': text });
  const { code, stderr } = await tmcl(['serve', ...OPTIONS], { cwd });
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(`^error: cannot use e.json as the EEPROM file: .*${cause}`),
  ]);
  expect([textIn(cwd), readdirSync(cwd)]).toEqual([text, ['e.json']]);
});

test.each(['--can', '--http'])(
  'a server that cannot open its %s port leaves the stored program alone',
  async (flag) => {
    const cwd = folderWith({ 'e.json': FIXTURE, 'p.tmc': 'MST 0' });
    const taken = (await serve(['--serial', '0'])).addressOf('serial');
    const { code } = await tmcl(['serve', 'p.tmc', ...OPTIONS, '--usb', 'tty', flag, taken], { cwd });
    expect([code, textIn(cwd), readdirSync(cwd).sort()]).toEqual([2, FIXTURE, ['e.json', 'p.tmc']]);
  },
);

test('a second server is refused under any name of the file, but not for a lock whose number lives again', async () => {
  const cwd = folderWith();
  if (process.platform === 'linux') writeFileSync(join(cwd, `e.json.${process.pid}.lock`), 'an earlier process\n');
  const { child } = await serve(OPTIONS, { cwd });
  symlinkSync('e.json', join(cwd, 'alias.json'));
  const { code, stderr } = await tmcl(['serve', '--serial', '0', '--eeprom', 'alias.json'], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining(`another server, process ${child.pid}, is using it`)]);
  expect(readdirSync(cwd).sort()).toEqual(['alias.json', 'e.json', `e.json.${child.pid}.lock`]);
});

const FIXTURE_2 = readFileSync(join(ROOT, 'test/fixtures/eeprom-2/modules.eeprom.json'), 'utf8');

test('a file of format 2 gives two different modules on one line what each axis has stored', async () => {
  const cwd = folderWith({ 'e.json': FIXTURE_2 });
  const server = await serve([...OPTIONS, '--module', '6110', '--module', '351', '--speed', '0'], { cwd });
  const host = await server.host();
  await server.advance('10s');
  const speeds = [await host.ask(OP.GAP, 4, 0), await host.ask(OP.GAP, 4, 1), await host.ask(OP.GAP, 4, 5)];
  expect(speeds.map(([, value]) => value)).toEqual([700, 1000, 1500]);
  expect(await host.ask(OP.GAP, 1, 5)).toEqual([100, 25_600]);
  host.write(frame(20, OP.GAP, 205, 2));
  expect(await host.read(9)).toEqual(frame(2, 20, 100, OP.GAP, 5));
});

test.each([
  [FIXTURE, '6110', /TMCM-1180.*TMCM-6110/],
  [FIXTURE_2, '3110', /TMCM-6110.*TMCM-3110/],
])('the file of another model is refused and left untouched (%#)', async (text, module, names) => {
  const cwd = folderWith({ 'e.json': text });
  const { code, stderr } = await tmcl(['serve', ...OPTIONS, '--module', module], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(names)]);
  expect([textIn(cwd), readdirSync(cwd)]).toEqual([text, ['e.json']]);
});
