// The command line on the sibling modules.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseCommand } from '../src/language/parse-command.js';
import { connect } from '../src/node/connect.js';
import { parseRig } from '../src/rig/rig-file.js';
import { folderWith, startServer, tmcl } from './support/cli.js';
import { served } from './support/served.js';

const GANTRY = `module: TMCM-3110
supply: 24V
inputs: { in4: 2000 }
axes:
  0: { lead: 5mm, start: 20mm, switches: { left: 0mm, right: 300mm } }
  1:
    start: 2rev
    switches: { home: [0rev, 0.2rev], wiring: normallyOpen }
    encoder: { counts: 4000 }
`;

describe('a rig', () => {
  test('describes each axis', () => {
    expect(parseRig(GANTRY)).toEqual({
      module: 'TMCM-3110',
      supplyVolts: 24,
      inputs: { in4: 2000 },
      axes: {
        0: { leadMm: 5, startTurns: 4, switches: { leftTurns: 0, rightTurns: 60 } },
        1: { startTurns: 2, switches: { homeTurns: [0, 0.2], wiring: 'normallyOpen' }, encoder: { counts: 4000 } },
      },
    });
  });

  // biome-ignore format: a table
  test.each([
    ['module: 3110\naxes:\n  3: {}', /rig:3:.*the TMCM-3110 has no axis 3; it has axes 0 to 2/],
    ['axes: { 4: { lead: 1mm } }', /the TMCM-1180 has no axis 4.*module: TMCM-6110/],
    ['module: 6110\nencoder: { counts: 4 }', /rig:2:.*the TMCM-6110 has no encoder input/],
    ['module: 351\nswitches: { home: [0rev, 1rev] }', /the TMCM-351 has no home input/],
    ['module: 1140\ninputs: { in4: 1 }', /the TMCM-1140 has no input in4; it has in0 to in3/],
    ['module: 351\ninputs: { in6: 2000 }', /1023/],
    ['module: 3110\nlead: 1mm\naxes: { 0: { start: 1rev } }', /"lead" describes axis 0, and so does "axes: 0"/],
    ['module: TMCM-1160', /the modules are TMCM-1180, TMCM-6110/],
  ])('is refused for %j', (text, message) => {
    expect(() => parseRig(text)).toThrow(message);
  });
});

test('run follows the comments of the program, and gives every axis in its JSON, trace and plot', async () => {
  const cwd = folderWith({ 'g.rig.yaml': GANTRY, 'a.tmc': '// tmcl: rig g.rig.yaml\nGIO 4, 1\nMVP ABS, 1, 25600\n' });
  const { code, stdout } = await tmcl(['run', 'a.tmc', '--json', '--trace', 't.csv', '--plot', 'p.svg'], { cwd });
  expect([code, JSON.parse(stdout).signals]).toMatchObject([
    0,
    {
      accumulator: 2000,
      shaft: 4,
      'axis1.position': 25_600,
      'axis1.shaft': 2.5,
      'axis1.encoder': 2000,
      'axis2.speed': 0,
      out7: 0,
    },
  ]);
  expect(readFileSync(join(cwd, 't.csv'), 'utf8').split('\n')[0]).toContain('axis1.position');
  expect(readFileSync(join(cwd, 'p.svg'), 'utf8')).toMatch(/axis ?1/i);
});

test('a test file names its module, and a flag outranks it', async () => {
  const cwd = folderWith({
    'a.tmc': 'ROR 5, 100\nL: JA L',
    'a.test.yaml': `program: a.tmc\nmodule: 6110\ntests:\n  - steps:
      - wait: 1s
      - set: { axis5.rightSwitch: 1, in5: high }
      - expect: { axis5.speed: 0, axis5.140: 8, axis5.targetSpeed: 100, axis3.homeSwitch: 1 }
    allow: [limit-stop]`,
  });
  expect((await tmcl(['test'], { cwd })).code).toBe(0);
  const { code, stdout, stderr } = await tmcl(['test', '--module', '3110'], { cwd });
  expect([code, stdout + stderr]).toEqual([2, expect.stringContaining('the TMCM-3110 has no axis 5')]);
});

test('units takes the current scale and the microsteps of the module', async () => {
  const { stdout } = await tmcl(['units', '--module', '6110', '--current', '1.1A', '--position', '1rev']);
  expect(stdout).toMatch(/51200.*248|248.*51200/s);
});

test('move, info and stop work on the axis that is named, and on all', async () => {
  const { port, cwd } = await served({ rig: 'module: 6110', flags: ['--speed', '20'] });
  const command = (...args) => tmcl([...args, '--port', port], { cwd });
  expect((await command('move', '--axis', '4', '--by', '0.1rev')).code).toBe(0);
  await command('send', 'ROR 5, 100');
  expect((await command('stop')).stdout).toMatch(/axis 4: stopped at 5120.*axis 5: stopped at [1-9]/s);
  expect((await command('info')).stdout).toMatch(/TMCM-6110.*5120/s);
  const { code, stderr } = await command('home', '--axis', '6');
  expect([code, stderr]).toEqual([2, expect.stringContaining('the TMCM-6110 has no axis 6; it has axes 0 to 5')]);
});

test('a host that asks at once after a start finds the motor turning, as on a real line', async () => {
  const { port } = await served({ rig: 'module: 3110' });
  const module = await connect(port);
  onTestFinished(() => module.close());
  const value = async (text) => (await module.send(parseCommand(text))).value;
  // At this acceleration the speed reaches 1 after 0.66 ms.
  await value('SAP 5, 1, 100');
  for (let round = 0; round < 20; round++) {
    await value('ROR 1, 50');
    expect(await value('GAP 3, 1')).toBeGreaterThan(0);
    await value('MST 1');
    await value('SAP 3, 1, 0');
  }
});

describe('settings', () => {
  /** In the layout of the vendor IDE's exports, which list the parameters of the driver for axis 0 only. */
  const EXPORT = [0, 1, 2]
    .flatMap((axis) => [
      `SAP 0, ${axis}, 777`,
      `SAP 4, ${axis}, ${500 + axis}`,
      `SAP 154, ${axis}, 4`,
      `SAP 12, ${axis}, 0`,
    ])
    .concat('SAP 6, 0, 64', 'SAP 174, 0, -3')
    .join('\r\n');

  test('an export of three axes restores and moves nothing, and its backup is refused by another model', async () => {
    const { port, cwd } = await served({ rig: 'module: 1110', files: { 'export.tmc': EXPORT } });
    const command = (...args) => tmcl([...args, '--port', port], { cwd });
    expect((await command('params', 'restore', 'export.tmc', '--yes')).code).toBe(0);
    const { stdout } = await command(
      'watch',
      'axis2.4',
      'axis1.154',
      'axis2.target',
      'axis.174',
      '--count',
      '1',
      '--json',
    );
    expect(Object.values(JSON.parse(stdout)[0]).slice(1)).toEqual([502, 4, 0, -3]);

    await command('params', 'save', 'saved.tmc');
    const saved = readFileSync(join(cwd, 'saved.tmc'), 'utf8');
    expect(saved).toMatch(/SAP 4, 2, 502/);
    const refusal = await tmcl(['params', 'restore', 'saved.tmc', '--yes', '--port', 'twin:3110'], { cwd });
    expect([refusal.code, refusal.stderr]).toEqual([2, expect.stringMatching(/TMCM-1110.*TMCM-3110/s)]);
    expect(readFileSync(join(cwd, 'saved.tmc'), 'utf8')).toBe(saved);
  });
});

test('the HTTP API sets and reads any axis of any module on the line', async () => {
  const cwd = folderWith();
  const server = await startServer(['serve', '--serial', '0', '--http', '0', '--module', '1180', '--module', '6110'], {
    cwd,
  });
  const base = server.addressOf('http').replace(/^(?!http)/, 'http://');
  const set = (module) =>
    fetch(`${base}/api/modules/${module}/world`, {
      method: 'PATCH',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ 'axis4.leftSwitch': 1 }),
    });
  expect([(await set(2)).status, await (await set(1)).text()]).toEqual([
    200,
    expect.stringContaining('the TMCM-1180 has no axis 4'),
  ]);
  expect((await (await fetch(`${base}/api/modules/2`)).json()).signals['axis4.leftSwitch']).toBe(1);
});
