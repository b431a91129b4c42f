// `tmcl dap`, driven by the DebugClient of the protocol's makers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { expect, test } from 'vitest';
import { folderWith, startTmcl } from '../support/cli.js';

const threadId = 1;

function connect(files, flags = []) {
  const cwd = join(
    folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [`Maß {1}/${name}`, text]))),
    'Maß {1}',
  );
  const { child, done } = startTmcl(['dap', '--stdio', ...flags], { cwd });
  const client = new DebugClient('', '', 'tmcl');
  client.defaultTimeout = 30_000;
  // The helper has made text of the output, and the client counts bytes.
  client.connect(
    child.stdout.map((text) => Buffer.from(text)),
    child.stdin,
  );
  const outputs = [];
  client.on('output', ({ body }) => outputs.push(body));
  const ask = async (command, args = {}) => (await client.send(command, { threadId, ...args })).body;
  const stack = async () =>
    (await ask('stackTrace')).stackFrames.map(({ name, source, line }) => `${name} ${source?.name}:${line}`);
  const referenceOf = async (scope) =>
    (await ask('scopes')).scopes.find(({ name }) => name === scope).variablesReference;
  /** Does something, and gives the reason and the place of the stop that follows. */
  const until = async (act) => {
    const [{ body }] = await Promise.all([client.waitForEvent('stopped'), act()]);
    return `${body.reason}: ${(await stack())[0]}`;
  };
  const breakAt = async (file, ...breakpoints) =>
    (await ask('setBreakpoints', { source: { path: join(cwd, file) }, breakpoints })).breakpoints;
  return {
    ...{ client, child, done, cwd, outputs, ask, stack, until, breakAt, referenceOf },
    printed: () => outputs.map(({ output }) => output).join(''),
    step: (command, args) => until(() => ask(command, args)),
    type: async (expression, context = 'repl') => (await ask('evaluate', { expression, context })).result,
    async values(scope) {
      const { variables } = await ask('variables', { variablesReference: await referenceOf(scope) });
      return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
    },
    async launch(args = {}) {
      await client.initializeRequest();
      await ask('launch', { program: join(cwd, 'a.tmc'), speed: 1000, ...args });
    },
  };
}

async function atEntry(files, args) {
  const session = connect(files);
  await session.launch({ stopOnEntry: true, ...args });
  expect(await session.step('configurationDone')).toMatch(/^entry: /);
  return session;
}

const CALLS = {
  'a.tmc': `// tmcl: rig slide.rig.yaml
Count = 3
Loop:   CSUB Feed
        GGP Count, 2
        CALC ADD, 1
        AGP Count, 2
        JA Loop
#include feed.inc
`.replaceAll('\n', '\r\n'),
  'feed.inc': 'Feed:\n  MVP REL, 0, 12800\n  WAIT POS, 0, 0\n  RSUB\n',
  'slide.rig.yaml': 'lead: 5mm\n',
};

test("the client's own sequences reach a breakpoint, and the end", async () => {
  const { client, cwd, ask, printed, done } = connect({ 'a.tmc': 'SGP 7, 2, 5\nMVP ABS, 0, 6400\n' });
  const program = join(cwd, 'a.tmc');
  await client.hitBreakpoint({ program, speed: 100 }, { path: program, line: 2 });
  const [exited] = await Promise.all([
    client.waitForEvent('exited'),
    client.waitForEvent('terminated'),
    ask('continue'),
  ]);
  expect(exited.body.exitCode).toBe(0);
  // The session lasts until the motor has arrived.
  expect(printed()).toMatch(/has ended\.\nVariables: var7 5\nAxis 0: position 6400 \(0.5 rev\)/);
  await ask('disconnect');
  expect(await done).toMatchObject({ code: 0, stderr: '' });
});

test('steps go in, over, out and back, through an include', async () => {
  const { step, stack, values, ask } = await atEntry(CALLS);
  await expect(ask('stepOut')).rejects.toThrow('not in a subroutine');
  await expect(ask('stepBack')).rejects.toThrow('no earlier step');
  expect(await step('stepIn')).toBe('step: Feed feed.inc:2');
  expect(await stack()).toEqual(['Feed feed.inc:2', 'Loop a.tmc:3']);
  expect(await step('stepOut')).toBe('step: Loop a.tmc:4');
  expect(await values('Axis 0')).toMatchObject({
    position: '12800 (5 mm)',
    shaft: '1 rev (5 mm)',
    speed: '0 (0 mm/s)',
  });
  expect([await step('stepBack'), await step('stepBack')]).toEqual(['step: Feed feed.inc:4', 'step: Feed feed.inc:3']);
  expect((await values('Axis 0')).position).toBe('0 (0 mm)');
  for (let count = 0; count < 6; count++) await step('next');
  expect(await step('next')).toBe('step: Loop a.tmc:4');
  expect([await values('Variables'), await values('Registers')]).toMatchObject([
    { Count: '1' },
    { accumulator: '1', pc: '1' },
  ]);
});

test('a breakpoint waits for its condition, forwards and backwards, and says why it cannot be set', async () => {
  const { step, breakAt, type, printed } = await atEntry(CALLS);
  const asked = [
    { line: 7, condition: 'Count >= 3' },
    { line: 4, condition: 'Cuont > 1' },
    { line: 5, logMessage: 'x' },
    { line: 8 },
  ];
  expect(await breakAt('a.tmc', ...asked)).toMatchObject([
    { verified: true, line: 7 },
    { verified: false, message: expect.stringContaining('did you mean "var.Count"') },
    { verified: false, message: expect.stringContaining('not supported') },
    { verified: false, message: expect.stringContaining('no instruction') },
  ]);
  expect(await breakAt('other.tmc', { line: 1 })).toMatchObject([{ verified: false }]);
  const counts = [];
  for (const command of ['continue', 'continue', 'reverseContinue'])
    counts.push(await step(command), await type('Count'));
  expect(counts).toEqual(['3', '4', '3'].flatMap((count) => ['breakpoint: Loop a.tmc:7', count]));
  expect([await step('reverseContinue'), await type('position')]).toEqual(['step: Loop a.tmc:3', '0 (0 mm)']);
  expect(printed()).toContain('The history begins here');
  expect(await breakAt('feed.inc', { line: 1, condition: 'position >= 10mm' })).toMatchObject([
    { verified: true, line: 2 },
  ]);
  expect([await step('continue'), await type('Count')]).toEqual(['breakpoint: Feed feed.inc:2', '2']);
});

test('the call stack shows where an interrupt came, between the calls before and after it', async () => {
  const source = `VECT 0, Tick
SGP 0, 3, 10
EI 0
EI 255
Main: CSUB Rest
JA Main
Rest: WAIT TICKS, 0, 50
RSUB
Tick: CSUB Blink
RETI
Blink: SIO 0, 2, 1
RSUB`;
  const { step, stack, breakAt } = await atEntry({ 'a.tmc': source });
  await breakAt('a.tmc', { line: 11 });
  await step('continue');
  expect(await stack()).toEqual(['Blink a.tmc:11', 'Tick a.tmc:9', 'Rest (interrupted) a.tmc:7', 'Main a.tmc:5']);
  await breakAt('a.tmc');
  expect([await step('stepOut'), await step('stepOut'), await step('stepOut')]).toEqual([
    'step: Tick a.tmc:10',
    'step: Rest a.tmc:7',
    'step: Main a.tmc:6',
  ]);
});

test('variables, inputs and switches can be set, on every axis, also while the program runs', async () => {
  const source = 'X = 2\nLimit = 4\nWait: GIO 1, 0\nJC ZE, Wait\nGGP Limit, 2\nMST X\n';
  const { ask, values, referenceOf, type, step, until, breakAt } = await atEntry(
    { 'a.tmc': source },
    { module: '6110' },
  );
  const set = async (scope, name, value) =>
    (await ask('setVariable', { variablesReference: await referenceOf(scope), name, value })).value;
  const scopes = (await ask('scopes')).scopes.map(({ name }) => name);
  expect(scopes).toEqual([
    'Variables',
    'Registers',
    ...[0, 1, 2, 3, 4, 5].map((n) => `Axis ${n}`),
    'Inputs',
    'Outputs',
  ]);
  expect([await set('Variables', 'Limit', '$10 * X'), await set('Inputs', 'in0', 'high')]).toEqual([
    '32',
    '4095 (high)',
  ]);
  expect([await set('Axis 3', 'leftSwitch', '1'), (await values('Axis 0')).leftSwitch]).toEqual(['1', '0']);
  await expect(set('Variables', 'Limit', 'many')).rejects.toThrow('"many" is not defined');
  await expect(set('Variables', 'Limit', 'Limit + 1')).rejects.toThrow('Limit is a variable');
  await expect(set('Inputs', 'in0', '5000')).rejects.toThrow(/in0.*4095/);
  await expect(set('Axis 0', 'position', '5')).rejects.toThrow('cannot be set');
  await expect(type('X = 1')).rejects.toThrow('cannot be set');
  const asHover = (text) => type(text, 'hover');
  expect(await Promise.all(['X', 'x', 'limit', 'Wait', 'Limit > 31'].map(asHover))).toEqual([
    '2',
    '0',
    '32',
    'address 0',
    'true',
  ]);

  await breakAt('a.tmc', { line: 6 });
  await ask('continue');
  await expect(ask('next')).rejects.toThrow('Pause it first');
  expect(await step('pause')).toMatch(/^pause: Wait a.tmc:[34]/);
  await ask('continue');
  await type('limit = -7');
  expect(await until(() => type('in1 = pulse'))).toBe('breakpoint: Wait a.tmc:6');
  expect((await values('Registers')).accumulator).toBe('-7');
  expect(await step('next')).toBe('step: end of the program a.tmc:6');
});

test("the console takes direct commands, and shows the twin's warnings with their lines", async () => {
  const files = { 'a.tmc': 'MST 0\nRSUB\nL: JA L\n', 'a.rig.yaml': 'lead: 4mm\n' };
  const { type, step, outputs, printed, cwd } = await atEntry(files, { rig: 'a.rig.yaml' });
  await expect(type('STOP')).rejects.toThrow('only in a program');
  expect([await type('axis.4'), await type('leftswitch = 1')]).toEqual([expect.stringMatching(/^1000 /), '1']);
  await type('leftSwitch = auto');
  expect(await type('GAP 4, 0 // a = b')).toBe('100 ok: 1000 (maximum positioning speed)');
  // 200 steps of 64 microsteps are 4 mm.
  expect(await type('MVP ABS, 0, 1mm')).toBe('100 ok: 3200. The motor moves when you continue.');
  await expect(type('GAP 99, 0')).rejects.toThrow(/^3 /);
  await expect(type('MPV ABS, 0, 1')).rejects.toThrow('did you mean MVP');
  await expect(type('RAW 132, 0, 0, 0')).rejects.toThrow('download');
  await expect(type('MST 0', 'watch')).rejects.toThrow('neither one name nor a comparison');
  expect(await type('target')).toBe('3200 (1 mm)');
  await type('ROR 0, 3000');
  expect(printed()).toMatch(/turns left \[value-cut\]/);
  await step('next');
  await step('next');
  expect(outputs.at(-1)).toMatchObject({
    output: expect.stringMatching(/^a.tmc:2:1: .*\[stack-underflow\]/),
    source: { path: join(cwd, 'a.tmc') },
    line: 2,
  });
});

test('a program that stops with its motor turning can still be paused, and ends when the motor rests', async () => {
  const { client, launch, ask, step, type, printed } = connect({ 'a.tmc': 'ROR 0, 500\nSTOP\n', 'a.rig.yaml': '' });
  await launch();
  await ask('configurationDone');
  await expect.poll(printed, { timeout: 30_000 }).toContain('a motor is still turning');
  expect(printed()).toContain('a.tmc runs on a bare motor, and a.rig.yaml is not used');
  expect(await step('pause')).toBe('pause: start a.tmc:2');
  await expect(ask('next')).rejects.toThrow('no next step');
  await type('MST 0');
  await Promise.all([client.waitForEvent('terminated'), ask('continue')]);
});

test('a restart reads the file again and keeps the breakpoints; one that fails keeps the old run', async () => {
  const { client, launch, breakAt, step, ask, type, cwd } = connect({ 'a.tmc': 'SGP 0, 2, 1\nSTOP\n' });
  const changes = [];
  client.on('breakpoint', ({ body }) => changes.push(body.breakpoint));
  const [{ id, verified }] = await breakAt('a.tmc', { line: 2 });
  await launch();
  expect([verified, await step('configurationDone')]).toEqual([false, 'breakpoint: start a.tmc:2']);
  writeFileSync(join(cwd, 'a.tmc'), 'SGP 0, 2\n');
  await expect(ask('restart')).rejects.toThrow('a.tmc:1: an operand is missing');
  expect(await type('var0')).toBe('1');
  writeFileSync(join(cwd, 'a.tmc'), 'SGP 1, 2, 9\n\nSTOP\n');
  expect([await step('restart'), await type('var0'), await type('var1')]).toEqual([
    'breakpoint: start a.tmc:3',
    '0',
    '9',
  ]);
  expect(changes).toEqual([2, 3].map((line) => ({ id, verified: true, line })));
});

test('bad launches and requests that are not supported get errors, and the adapter goes on', async () => {
  const files = { 'a.tmc': '#include b.inc\nMST 2\n', 'lib/b.inc': 'MST 0', 'bad.rig.yaml': 'led: 5mm' };
  const { client, ask, child, done, step } = connect(files, ['-I', 'lib', '--module', '3110']);
  await client.initializeRequest();
  const failures = [
    ['launch', {}, 'the key "program" is missing'],
    ['launch', { program: 'none.tmc' }, /cannot read .*Maß \{1\}.none.tmc/],
    ['launch', { program: 'lib/b.inc' }, 'include file'],
    ['launch', { program: 'bad.rig.yaml' }, 'wrong kind of file'],
    ['launch', { program: 'a.tmc', rig: 'bad.rig.yaml' }, 'bad.rig.yaml:1: unknown key "led"'],
    ['launch', { program: 'a.tmc', module: '9999' }, 'TMCM-6110'],
    ['launch', { program: 'a.tmc', speed: 0 }, 'speed'],
    ['stackTrace', {}, 'No program'],
    ['setBreakpoints', {}, 'path'],
    ['setExceptionBreakpoints', { filters: ['all'] }, 'no exceptions'],
    ...[
      'attach',
      'goto',
      'restartFrame',
      'readMemory',
      'setFunctionBreakpoints',
      'setExpression',
      'source',
      'toString',
    ].map((command) => [command, {}, `"${command}" is not supported`]),
  ];
  for (const [command, args, message] of failures) await expect(ask(command, args)).rejects.toThrow(message);
  await ask('launch', { program: 'a.tmc', stopOnEntry: true, rig: null });
  expect(await step('configurationDone')).toBe('entry: start b.inc:1');
  expect((await ask('threads')).threads).toEqual([{ id: threadId, name: 'TMCM-3110' }]);
  await expect(ask('variables', { variablesReference: 99 })).rejects.toThrow('99');
  child.stdin.end();
  expect(await done).toMatchObject({ code: 0, stderr: '' });
});

test('a client may count lines from 0, name files by URI, and run without debugging', async () => {
  const { client, ask, step, cwd } = connect({ 'a.tmc': 'MST 0\n\tMST 0\n' });
  const path = pathToFileURL(join(cwd, 'a.tmc')).href;
  await ask('initialize', { adapterID: 'tmcl', linesStartAt1: false, columnsStartAt1: false, pathFormat: 'uri' });
  await ask('launch', { program: 'a.tmc' });
  await ask('setBreakpoints', { source: { path }, breakpoints: [{ line: 1 }] });
  await step('configurationDone');
  expect((await ask('stackTrace')).stackFrames).toMatchObject([{ source: { path }, line: 1, column: 1 }]);
  const unwatched = { program: 'a.tmc', noDebug: true, stopOnEntry: true };
  const [{ body }] = await Promise.all([client.waitForEvent('exited'), ask('restart', { arguments: unwatched })]);
  expect(body.exitCode).toBe(0);
});

test('the end is told once, though a client such as dape answers it by asking for the end', async () => {
  const { client, ask } = await atEntry(CALLS);
  let count = 0;
  client.on('terminated', () => count++);
  for (const command of ['terminate', 'terminate', 'threads']) await ask(command);
  expect(count).toBe(1);
  await expect(ask('continue')).rejects.toThrow('has ended');
});

test('a name means the same when it is shown, tested and set', async () => {
  const source = 'Speed = 1\nLimit = 2\nTop = 2\nSGP Speed, 2, 5\nSGP Limit, 2, 10\nGGP Top, 2\nMST 0\n';
  const { breakAt, step, type, printed } = await atEntry({ 'a.tmc': source });
  await breakAt('a.tmc', { line: 5, condition: 'Speed == 5' }, { line: 6, condition: 'Speed > Limit' }, { line: 7 });
  expect([await step('continue'), await step('continue')]).toEqual(
    [5, 7].map((line) => `breakpoint: start a.tmc:${line}`),
  );
  const asked = ['Speed', 'speed', 'speed == 0', 'Top', 'Top = 4', 'Speed > Limit'];
  expect(await Promise.all(asked.map((text) => type(text)))).toEqual(['5', '0 (0 rpm)', 'true', '10', '4', 'true']);
  await expect(type('speed = 0')).rejects.toThrow('cannot be set');
  await expect(type('Top = 1,5')).rejects.toThrow('no comma');
  await step('stepBack');
  expect([await type('Top'), printed()]).toEqual(['10', expect.stringContaining('undone too')]);
});

test('a pulse ends by itself in real time, while the program only polls', async () => {
  const source = 'Rise: GIO 0, 0\nJC ZE, Rise\nFall: GIO 0, 0\nJC NZ, Fall\nMST 0\n';
  const { breakAt, step, type, values } = await atEntry({ 'a.tmc': source }, { speed: 1 });
  await breakAt('a.tmc', { line: 5 });
  await type('in0 = pulse');
  for (const command of ['next', 'stepBack']) await step(command);
  // That has undone the first pulse, and its end too.
  await type('in0 = pulse');
  for (const command of ['next', 'next', 'stepBack']) await step(command);
  await expect(type('in0 = high')).rejects.toThrow('still under way');
  expect(await step('continue')).toBe('breakpoint: Fall a.tmc:5');
  expect((await values('Registers')).time).toMatch(/^0\.100[1-4] s$/);
});
