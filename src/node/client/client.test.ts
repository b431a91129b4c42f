// Targets, and the errors of connections that fail.
import { EventEmitter } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { folderWith } from '../../../test/support/cli.js';
import { failureOf } from '../../../test/support/host.js';
import { AbortError, ConnectError, ConnectionClosedError, NoReplyError } from '../../host/errors.js';
import { InputError } from '../../text/input-error.js';
import { connect } from '../connect.js';
import { likelyPortsFirst } from './serial-transport.js';
import { parseTarget } from './target.js';

async function listening(onSocket) {
  const server = createServer((socket) => onSocket(socket.on('error', () => {}).resume()));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return { server, target: `tcp://127.0.0.1:${server.address().port}` };
}

async function open(target, options) {
  const module = await connect(target, options);
  onTestFinished(() => module.close());
  return module;
}

it.each([
  ['/dev/ttyACM0', { kind: 'serial', slcan: false, path: '/dev/ttyACM0' }],
  ['COM4', { kind: 'serial', slcan: false, path: 'COM4' }],
  [
    '/dev/serial/by-path/pci-0000:00:14.0',
    { kind: 'serial', slcan: false, path: '/dev/serial/by-path/pci-0000:00:14.0' },
  ],
  ['COM4:', { kind: 'serial', slcan: false, path: 'COM4' }],
  ['slcan:com12:', { kind: 'serial', slcan: true, path: 'com12' }],
  ['slcan:COM4', { kind: 'serial', slcan: true, path: 'COM4' }],
  ['TCP://gateway:4001/', { kind: 'tcp', slcan: false, host: 'gateway', port: 4001 }],
  ['slcan:tcp://[::1]:1', { kind: 'tcp', slcan: true, host: '::1', port: 1 }],
  [' twin: ', { kind: 'twin', slcan: false }],
])('reads the target %j', (text, target) => {
  expect(parseTarget(text)).toEqual(target);
});

it.each([
  '',
  'slcan:',
  'tcp://host',
  'tcp://host:0',
  'tcp://host:65536',
  'localhost:4001',
  '4001',
  'udp://a:1',
  'twin:2',
])('refuses the target %j', (text) => expect(() => parseTarget(text)).toThrow(InputError));

it('a silent peer, a closed one and an absent one each have their own error, which names the place', async () => {
  const silent = await listening(() => {});
  const silence = await failureOf((await open(silent.target, { address: 3, timeoutMs: 20 })).get('maxCurrent'));
  expect([silence instanceof NoReplyError, silence.message]).toEqual([
    true,
    `no reply from address 3 on ${silent.target} within 20 ms, in 4 tries`,
  ]);

  const closing = await listening((socket) => socket.once('data', () => socket.end()));
  const closed = await failureOf((await open(closing.target, { timeoutMs: 50_000 })).get('maxCurrent'));
  expect([closed instanceof ConnectionClosedError, closed.message]).toEqual([
    true,
    expect.stringContaining(`address 1 on ${closing.target} was closed`),
  ]);

  await new Promise((resolve) => closing.server.close(resolve));
  const refused = await failureOf(connect(closing.target));
  expect([refused instanceof ConnectError, refused.message]).toEqual([
    true,
    `cannot connect to ${closing.target}: connection refused`,
  ]);
  await expect(connect(silent.target, { signal: AbortSignal.abort() })).rejects.toThrow(AbortError);
});

it('a wrong option leaves no connection open', async () => {
  let closed = 0;
  const { target } = await listening((socket) => socket.on('close', () => closed++));
  await expect(connect(target, { address: 256 })).rejects.toThrow(InputError);
  await expect(connect(`slcan:${target}`, { canBitRate: 9600 })).rejects.toThrow(InputError);
  await expect.poll(() => closed, { timeout: 30_000 }).toBe(2);
});

it('SLCAN opens the adapter, and takes only frames of the reply ID, the module and the command', async () => {
  let heard = '';
  const { target } = await listening((socket) =>
    socket.on('data', (bytes) => {
      heard += bytes;
      for (const [, opcode] of String(bytes).matchAll(/t1238(\w\w)/g)) {
        const reply = (head, module, command, value) => `${head}${module}64${command}000000${value}\r`;
        const foreign = [
          reply('t0027', '23', opcode, '01'),
          reply('T000000557', '23', opcode, '02'),
          reply('t0557', '24', opcode, '03'),
        ];
        socket.write(
          `z\r\x07${foreign.join('')}${reply('t0557', '23', '0F', '04')}r0557\rt055223\r${reply('t0557', '23', opcode, '2A')}`,
        );
      }
    }),
  );
  const module = await open(`slcan:${target}`, {
    address: 0x123,
    canReplyId: 0x55,
    canBitRate: 125_000,
    timeoutMs: 30_000,
  });
  expect(await module.get('maxCurrent')).toBe(42);
  expect(heard).toMatch(/^C\rC\rS4\rO\r.*t12380606000000000000\r$/s);
});

it('a serial port that is missing, or is none, is named with its baud rate', async () => {
  const folder = folderWith({ file: '' });
  await expect(connect(join(folder, 'tty'))).rejects.toThrow(
    `cannot open ${join(folder, 'tty')} at 9600 baud: no such file or directory`,
  );
  await expect(connect(join(folder, 'file'), { baudRate: 115200 })).rejects.toThrow(
    'at 115200 baud: it is not a serial port',
  );
});

it('without the serialport package, says what to install', async () => {
  vi.doMock('serialport', () => Promise.reject(new Error('not installed')));
  onTestFinished(() => vi.doUnmock('serialport'));
  await expect(connect(join(folderWith(), 'tty'))).rejects.toThrow('npm install serialport');
  expect(await (await open('twin:')).get('maxCurrent')).toBe(128);
});

it("lists the vendor's USB ports first, and no Bluetooth port", () => {
  const ports = [
    { path: 'COM1' },
    { path: 'COM3', pnpId: 'BTHENUM\\{00001101-0000-1000-8000-00805F9B34FB}' },
    { path: '/dev/tty.Bluetooth-Incoming-Port' },
    { path: 'COM4', vendorId: '0403' },
    { path: 'COM5', vendorId: '2A3C' },
    { path: '/dev/ttyACM0', vendorId: '16d0' },
    { path: '/dev/ttyS17' },
  ];
  expect(likelyPortsFirst(ports)).toEqual(['COM5', '/dev/ttyACM0', 'COM4', 'COM1']);
});

it('raises DTR and RTS, and closes a port after its last write and read, or at the time limit', async () => {
  const events = [];
  let finishWrite;
  let finishRead;
  let binding;
  class SerialPort extends EventEmitter {
    isOpen = true;
    port = {
      get: async () => ({}),
      set: async (lines) => events.push(lines),
      drain: async () => events.push('drained'),
      read: () =>
        new Promise((resolve) => {
          finishRead = resolve;
        }),
    };
    open(done) {
      binding = this.port;
      done(null);
    }
    flush = (done) => done();
    write(_bytes, done) {
      finishWrite = done;
    }
    close = (done) => done(events.push('closed'));
  }
  vi.doMock('serialport', () => ({ SerialPort }));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void [vi.doUnmock('serialport'), vi.useRealTimers()]);

  const closing = (await connect('slcan:COM4')).close();
  await vi.advanceTimersByTimeAsync(500);
  expect(events.splice(0)).toEqual([expect.objectContaining({ dtr: true, rts: true })]);
  finishWrite();
  await closing;
  expect(events.splice(0)).toEqual(['drained', 'closed']);

  const reading = await connect('COM4');
  binding.read();
  const ending = reading.close().then(() => events.push('ended'));
  await vi.advanceTimersByTimeAsync(500);
  expect(events.at(-1)).toBe('closed');
  finishRead();
  await ending;
  expect(events.at(-1)).toBe('ended');

  const stuck = (await connect('slcan:COM4')).close();
  await vi.advanceTimersByTimeAsync(1000);
  await stuck;
  expect(events.at(-1)).toBe('closed');
});
