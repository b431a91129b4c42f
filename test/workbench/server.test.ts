// The workbench's server without a browser: whom it lets in, which files it reaches, and what it does for a slow page.
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { folderWith, startServer, tmcl } from '../support/cli.js';
import { eventually, outsideClient, startWorkbench } from './browser.js';
import { pageOf, socketAddress } from './socket-page.js';

describe('refusals', () => {
  const SECRET = 'Secret = 4711\n';
  const TEST = 'tests:\n  - steps:\n      - expect: { speed: 0 }\n';

  function project() {
    const top = folderWith({
      'outside.tmc': SECRET,
      'outside.rig.yaml': 'supply: 24V\n',
      'work/notes.txt': SECRET,
      'work/fine.tmc': 'STOP\n',
      'work/climbs.tmc': '#include ../outside.tmc\nSGP 0, 2, Secret\n',
      'work/linked.tmc': '#include link.inc\nSGP 0, 2, Secret\n',
      'work/notes.tmc': '#include notes.txt\nSGP 0, 2, Secret\n',
      'work/program.test.yaml': `program: ../outside.tmc\n${TEST}`,
      'work/include.test.yaml': `program: climbs.tmc\n${TEST}`,
      'work/rig.test.yaml': `program: fine.tmc\nrig: ../outside.rig.yaml\n${TEST}`,
    });
    symlinkSync(join(top, 'outside.tmc'), join(top, 'work/link.inc'));
    return top;
  }

  test('a socket needs the token, and nothing is served to a foreign Host or Origin', async () => {
    const server = await startWorkbench(folderWith());
    const refusal = async (address, options = {}) => (await once(new WebSocket(address, options), 'error'))[0].message;
    expect(await refusal(socketAddress(server).replace(/\?.*/, ''))).toMatch(/401/);
    expect(await refusal(socketAddress(server).replace(/=.*/, `=${'0'.repeat(32)}`))).toMatch(/401/);
    expect(await refusal(socketAddress(server), { origin: 'http://other.example' })).toMatch(/403/);
    expect(await refusal(socketAddress(server), { headers: { host: 'other.example' } })).toMatch(/403/);

    const { hostname, port } = new URL(server.url);
    const fetched = async (path, headers = {}) =>
      (await once(get({ hostname, port, path, headers }), 'response'))[0].resume();
    expect((await fetched('/')).headers['content-security-policy']).toContain("frame-ancestors 'none'");
    expect((await fetched('/', { host: 'other.example' })).statusCode).toBe(403);
    for (const path of ['/../cli/main.js', '/assets/..%2f..%2fcli/main.js'])
      expect((await fetched(path)).statusCode).toBe(404);
  });

  test('no file outside the folder is reached: by path, link, include or test file', async () => {
    const top = project();
    const page = await pageOf(await startWorkbench(join(top, 'work')));
    const outside = /outside the workbench's folder/;
    for (const path of ['../outside.tmc', join(top, 'outside.tmc'), 'link.inc']) {
      expect((await page.ask('read', { path })).message).toMatch(outside);
      for (const [name, body] of Object.entries({
        readBytes: { path },
        create: { path, base64: '' },
        remove: { path },
        rename: { path, to: 'taken.tmc' },
      }))
        expect((await page.ask(name, body)).message).toMatch(outside);
      expect((await page.ask('rename', { path: 'fine.tmc', to: path })).message).toMatch(outside);
      expect((await page.ask('save', { path, text: 'STOP', basedOn: null })).message).toMatch(outside);
    }
    for (const path of ['../outside.tmc', 'climbs.tmc', 'linked.tmc'])
      expect((await page.run(path)).message).toMatch(outside);
    expect((await page.run('notes.tmc')).message).toMatch(/not a TMCL, rig or test file/);
    for (const path of ['program.test.yaml', 'include.test.yaml', 'rig.test.yaml']) {
      expect((await page.ask('runTests', { path })).result[0]).toMatchObject({
        passed: false,
        message: expect.stringMatching(outside),
      });
    }
    expect(JSON.stringify(page.messages)).not.toContain('4711');
    expect(readFileSync(join(top, 'outside.tmc'), 'utf8')).toBe(SECRET);
  });

  test('a bad request is refused by name, and nonsense ends only its own connection', async () => {
    const server = await startWorkbench(folderWith({ 'a.tmc': 'Loop: JA Loop\n' }));
    const [page, other] = [await pageOf(server), await pageOf(server)];
    expect((await page.ask('setSpeed', { speed: -1 })).message).toMatch(/speed/);
    expect((await page.ask('setWorld', { change: { in0: 5000 } })).message).toMatch(/in0/);
    expect((await page.ask('writeParameter', { parameter: { number: 4 }, value: 5000 })).message).toMatch(/2047/);
    expect((await page.ask('send', { command: 'RAW 132, 0, 0, 0' })).message).toMatch(/download mode/);
    await page.run('a.tmc');
    expect((await page.ask('jog', { direction: 1, hold: 'a' })).message).toMatch(/Stop it before you jog/);
    other.socket.send('{"kind":"request","id":1,"name":"constructor"}');
    expect((await once(other.socket, 'close'))[0]).toBe(1008);
    expect((await page.ask('stop')).kind).toBe('result');
    expect((await page.ask('jog', { direction: 1, hold: 'a' })).message).toMatch(/jog was stopped/);
    expect(server.output.stderr).toBe('');
  });

  test('a missing folder is a plain error, and a port that is not there yet is waited for', async () => {
    const folder = folderWith();
    expect(await tmcl(['ide', '--no-open', '--http', '0', join(folder, 'gone'), '--serial', '0'])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^error: cannot open the folder .*gone: no such file/),
    });
    const server = await startWorkbench(folder, '--port', join(folder, 'tty'));
    const page = await pageOf(server);
    await eventually(async () => (await page.frame()).live.fault).toMatch(/cannot open .*tty/);
    expect(server.output.stderr).toMatch(/^warning: cannot open .*tty.*keeps trying\n$/);
    await startServer(['serve', '--serial', join(folder, 'tty')]);
    await eventually(async () => (await page.frame()).live.facts?.version).toBe('1180V442');
  });
});

test('with no browser to open it gives the address and goes on, and it names the options that it does not use', async () => {
  const args = ['ide', folderWith(), '--port', 'twin:', '--serial', '0', '--http', '0', '--can-bit-rate', '125000'];
  const server = await startServer(args, { env: { PATH: folderWith() } });
  await eventually(() => server.output.stderr.split('\n')).toEqual([
    'note: on a virtual module, --can-bit-rate is not used',
    'note: with --port, --serial is not used',
    'note: no browser could be opened, so open the url yourself',
    '',
  ]);
  expect((await pageOf(server).then((page) => page.frame())).live.twin).toBeDefined();
});

test('direct mode on CAN shows the bytes of the CAN frames', async () => {
  const module = await startServer(['serve', '--can', '0']);
  const page = await pageOf(await startWorkbench(folderWith(), '--port', `slcan:tcp://${module.addressOf('can')}`));
  const send = async (command) => (await page.ask('send', { command, confirmed: false })).result;
  expect(await send('GAP 4, 0')).toMatchObject({ request: '06 04 00 00 00 00 00', reply: '01 64 06 00 00 03 E8' });
  expect((await send('RAW 136, 0, 0, 0')).reply).toBe('31 31 38 30 56 34 34 32');
  expect(page.setup().target.can).toBe(true);
});

describe('the twin behind the page', () => {
  test("a program brings its rig, and a client's connection and the EEPROM outlast the change", async () => {
    const files = {
      'a.tmc': 'STOP\n',
      'b.tmc': 'STOP\n',
      'b.rig.yaml': 'supply: 24V\n',
      'c.tmc': 'STOP\n',
      'c.test.yaml': 'program: c.tmc\nrig: { supply: 36V }\ntests:\n  - steps:\n      - expect: { speed: 0 }\n',
    };
    const folder = folderWith(files);
    const [server, fixed] = await Promise.all([
      startWorkbench(folder),
      startWorkbench(folder, '--rig', join(folder, 'b.rig.yaml')),
    ]);
    const [page, send] = [await pageOf(server), await outsideClient(server)];
    await send('SGP 5, 2, 77');
    await send('STGP 5, 2');
    const supplies = [];
    for (const path of ['b.tmc', 'c.tmc', 'a.tmc']) {
      await page.run(path);
      supplies.push(await send('GIO 8, 1'));
    }
    expect([supplies, await send('GGP 5, 2')]).toEqual([[240, 360, 480], 77]);

    const fixedPage = await pageOf(fixed);
    await fixedPage.run('c.tmc');
    expect(fixedPage.setup()).toMatchObject({ rig: { supplyVolts: 24 }, program: { path: 'c.tmc' } });
  });

  test('looking changes nothing, a slow page gets no backlog, and Stop passes a spoiled line', async () => {
    const server = await startWorkbench(folderWith({ 'a.tmc': 'ROR 0, 500\nLoop: JA Loop\n' }), '--speed', '20');
    const [page, send] = [await pageOf(server), await outsideClient(server)];
    await send('SGP 68, 0, 20000');
    await send('ROR 0, 500');
    // The heartbeat stops the motor only if the workbench's own reads do not feed it.
    await eventually(async () => {
      await page.ask('readParameters', { parameters: [{ number: 3 }, { number: 132, bank: 0 }] });
      return (await page.frame()).diagnostics?.map(({ code }) => code) ?? [];
    }).toContain('heartbeat');
    await send('SGP 68, 0, 0');

    const frames = () => page.messages.filter(({ kind }) => kind === 'frame').length;
    const before = frames();
    await page.run('a.tmc');
    await eventually(() => send('GAP 3, 0')).toBe(500);
    expect(frames()).toBe(before);
    expect((await page.frame()).diagnostics).toEqual([]);

    await send('RAW 132, 0, 0, 0');
    await fetch(`http://${server.addressOf('http')}/api/faults`, {
      method: 'PUT',
      body: '{"drop":{"rate":1}}',
      headers: { 'content-type': 'application/json' },
    });
    expect((await page.ask('stop')).kind).toBe('result');
    expect((await page.frame()).live).toMatchObject({ state: 'stopped', signals: { speed: 0 } });
  });

  test("a program that a client downloads is not shown in our program's source", async () => {
    const server = await startWorkbench(folderWith({ 'a.tmc': 'STOP\n' }));
    const [page, send] = [await pageOf(server), await outsideClient(server)];
    await page.run('a.tmc');
    expect(page.setup().program.path).toBe('a.tmc');
    for (const command of ['RAW 132, 0, 0, 0', 'MST 0', 'RAW 133, 0, 0, 0']) await send(command);
    await page.frame();
    expect(page.setup().program).toBeUndefined();
  });

  test('it follows a new address and a factory reset, and can show another module', async () => {
    const page = await pageOf(await startWorkbench(folderWith(), '--modules', '2'));
    const send = async (command) => (await page.ask('send', { command, confirmed: true })).result;
    await send('SGP 66, 0, 9');
    expect(await send('GGP 66, 0')).toMatchObject({ request: '09 0A 42 00 00 00 00 00 55', answer: { value: 9 } });
    await send('RAW 137, 0, 0, 1234');
    expect(await send('GGP 66, 0')).toMatchObject({ request: '01 0A 42 00 00 00 00 00 4D', answer: { value: 1 } });
    await page.ask('showModule', { number: 2 });
    expect(await send('GGP 66, 0')).toMatchObject({ request: '02 0A 42 00 00 00 00 00 4E', answer: { value: 2 } });
    expect(page.setup().target.number).toBe(2);
  });
});
