// Runs on Windows' Node, in a folder in which the package is installed. See test-windows.js.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { EventEmitter, on, once } from 'node:events';
import { closeSync, cpSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { parseCommand } from 'tmcl-kit';
import { connect } from 'tmcl-kit/node';
import { StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';

const CLI = 'node_modules\\tmcl-kit\\dist\\cli\\main.js';
const { SMOKE_SERIAL, SMOKE_CAN } = process.env;

assert.equal(process.platform, 'win32');
cpSync('node_modules\\tmcl-kit\\examples', 'examples', { recursive: true });

/** Gives all that the command printed. */
function tmcl(args, status = 0) {
  const result = spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', timeout: 120_000 });
  const printed = result.stdout + result.stderr;
  assert.equal(result.status, status, `tmcl ${args.join(' ')}\n${printed}`);
  return printed;
}

/** Runs a server while `use` does, and then kills it, which is the only way that Windows has to end it. */
async function withServer(args, use) {
  const child = spawn(process.execPath, [CLI, 'serve', '--serial', '0', '--json', ...args]);
  const exit = once(child, 'exit');
  try {
    const [line] = await Promise.race([once(child.stdout, 'data'), exit]);
    assert.ok(line.length > 0, `serve ended: ${child.stderr.read()}`);
    await use(`tcp://${JSON.parse(line).endpoints[0].address}`);
  } finally {
    child.kill();
    await exit;
  }
}

test('runs and assembles a program with CRLF', () => {
  writeFileSync('move.tmc', 'MVP ABS, 0, 90000\r\nWAIT POS, 0, 0\r\n');
  assert.equal(JSON.parse(tmcl(['run', 'move.tmc', '--json'])).signals.position, 90000);
  tmcl(['asm', 'move.tmc']);
  assert.equal(readFileSync('move.bin').toString('hex', 0, 7), '04000000015f90');
  assert.match(tmcl(['disasm', 'move.bin']), /MVP ABS, 0, 90000/);
  tmcl(['asm', 'move.tmc', '-o', 'NUL']);
  assert.equal(readdirSync('.').includes('NUL'), false);
});

test('expands wildcards in any letter case, and searches folders', () => {
  assert.match(tmcl(['lint', 'examples\\FIRST-*.tmc', 'examples\\shuttl?.tmc']), /^2 files: /m);
  assert.match(tmcl(['help', 'homing']), /^ {2}RFS /m);
  assert.match(tmcl(['lint', 'examples']), /^\d+ files: /m);
  assert.match(tmcl(['test', `${process.cwd()}\\examples\\*.test.yaml`]), /\d+ passed, 0 failed/);
});

test("keeps a user's program, and names a file that another program has open", () => {
  writeFileSync('index.tmc', 'ROR 0, 5');
  assert.match(tmcl(['params', 'save', 'INDEX.TMC', '--port', 'twin:'], 2), /which is a program/);
  assert.equal(readFileSync('index.tmc', 'utf8'), 'ROR 0, 5');
  writeFileSync('index.bin', '');
  const scanner = openSync('index.bin', 'r');
  assert.match(tmcl(['asm', 'index.tmc'], 2), /another program has the file open/);
  closeSync(scanner);
  tmcl(['asm', 'index.tmc']);
});

test('serves a module, locks its EEPROM file in any letter case, and recovers from being killed', async () => {
  // The lock of a server that has ended, whose process number now belongs to this test.
  writeFileSync(`c.json.${process.pid}.lock`, '');
  await withServer(['--eeprom', 'c.json'], (port) => {
    tmcl(['params', 'set', 'maxCurrent', '2A', '--store', '--port', port]);
    assert.match(tmcl(['load', 'examples\\first-move.tmc', '--port', port]), /stored and verified/);
    assert.match(tmcl(['move', '-0.5rev', '--port', port]), /arrived at -6400/);
    assert.match(tmcl(['serve', '--serial', '0', '--eeprom', 'C.json'], 2), /another server.*delete .*\.lock/);
  });
  await withServer(['--eeprom', 'c.json'], (port) =>
    assert.match(tmcl(['send', 'GAP 6, 0', '--port', port]), /ok: 80 /),
  );
});

test('takes a drive letter for part of a path', () => {
  assert.match(tmcl(['serve', '--serial', 'C:\\tmp\\tty'], 2), /pseudo-terminals work on Linux and macOS only/);
});

test('opens a COM port with and without a colon', { skip: !SMOKE_SERIAL && 'needs a module on a COM port' }, () => {
  for (const port of [SMOKE_SERIAL, `${SMOKE_SERIAL}:`])
    assert.match(tmcl(['send', 'GAP 4, 0', '--port', port]), /ok: 1000 /);
});

/** Intel HEX for the start of the twin's firmware, with nothing in it but the text `1180V445`. */
const FIRMWARE = ':020000040010EA\r\n:084000003131383056343435FB\r\n:00000001FF\r\n';

test('updates the firmware, over a COM port if there is one', () => {
  writeFileSync('new.hex', FIRMWARE);
  const flags = ['--port', SMOKE_SERIAL ?? 'twin:', '--backup', 'saved\\module', '--yes'];
  assert.match(tmcl(['firmware', 'new.hex', ...flags]), /now runs 1180V445/);
  assert.match(readdirSync('saved\\module').join(), /^tmcm-1180-[\d-]+-settings\.tmc$/);
});

/** Starts `tmcl lsp` or `tmcl dap`. `send` gives the first message from then on that `wanted` accepts. */
async function asEditor(command, use) {
  const child = spawn(process.execPath, [CLI, command]);
  const exit = once(child, 'exit');
  const messages = new EventEmitter();
  new StreamMessageReader(child.stdout).listen((message) => messages.emit('message', message));
  const writer = new StreamMessageWriter(child.stdin);
  const send = async (message, wanted) => {
    const coming = on(messages, 'message', { signal: AbortSignal.timeout(120_000) });
    await writer.write(message);
    for await (const [answer] of coming) if (wanted(answer)) return answer;
  };
  await use(send).finally(() => child.kill());
  await exit;
}

test('serves an editor that spells drive letters and letter case in its own way', async () => {
  mkdirSync('my lib');
  writeFileSync('edited.tmc', 'Feed = 3000\r\n#include MY LIB\\Move.inc\r\nMST 0\r\n');
  writeFileSync('my lib\\move.inc', 'MST 0\r\n');
  // As VS Code does: file:///c%3A/
  const uriOf = (path) => pathToFileURL(path).href.replace(/\/([A-Z]):/, (_, drive) => `/${drive.toLowerCase()}%3A`);
  const uri = uriOf('my lib\\move.inc');
  await asEditor('lsp', async (send) => {
    const ask = (id, method, params) => send({ jsonrpc: '2.0', id, method, params }, (answer) => answer.id === id);
    await ask(1, 'initialize', { rootUri: uriOf('.'), capabilities: {} });
    const textDocument = { uri, version: 1, languageId: 'tmcl', text: '\tROR 0, Feed\r\n' };
    const opening = { jsonrpc: '2.0', method: 'textDocument/didOpen', params: { textDocument } };
    const { params } = await send(opening, (message) => message.params?.uri === uri);
    assert.deepEqual(
      params.diagnostics.map(({ code, range }) => [code, range.start.character]),
      [['value-cut', 8]],
    );
    const { result } = await ask(2, 'textDocument/rename', {
      textDocument,
      position: { line: 0, character: 9 },
      newName: 'Fast',
    });
    assert.deepEqual(
      Object.keys(result.changes).map((key) => (key === uri ? 'open' : key.split('/').at(-1))),
      ['edited.tmc', 'open'],
    );
  });
  await asEditor('dap', async (send) => {
    const ask = (command, args, wanted = (answer) => answer.command === command) =>
      send({ type: 'request', seq: 1, command, arguments: args }, wanted);
    await ask('launch', { program: `${process.cwd()}\\edited.tmc` });
    const path = `${process.cwd()}/my lib/move.inc`.toLowerCase();
    await ask('setBreakpoints', { source: { path }, breakpoints: [{ line: 1 }] });
    const { event } = await ask('configurationDone', {}, ({ event }) => event === 'stopped' || event === 'terminated');
    assert.equal(event, 'stopped');
  });
});

const ON_CAN = { skip: !SMOKE_CAN && 'needs an adapter on a COM port' };

/** A port that is left open would keep this process from ending. */
async function overCan(use) {
  const module = await connect(`slcan:${SMOKE_CAN}`);
  return use(module).finally(() => module.close());
}

const read = (text) => overCan(async (module) => (await module.send(parseCommand(text))).value);

test('makes each move once over SLCAN on a COM port', ON_CAN, async () => {
  for (let count = 0; count < 10; count++) await overCan((module) => module.moveBy(100));
  assert.equal(await read('GAP 1, 0'), 1000);
});

// A read that outlives the closing takes the replies of about one in a hundred.
test('gets its replies each time that it opens a COM port again at once', ON_CAN, async () => {
  for (let count = 0; count < 300; count++) assert.equal(await read('GAP 4, 0'), 1000);
});
