import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { busOf, cell, OP } from '../../../test/support/lines.js';
import { Opcode, Operation } from '../../protocol/instructions.js';
import { Pacer } from '../../simulation/pacer.js';
import { listen } from './address.js';
import { afterNewConnections, noteConnection } from './event-loop.js';

test('connections that wait together are accepted together, not one for each slice of a busy program', async () => {
  const { bus, twin } = busOf();
  twin.load({ instructions: [cell(Opcode.CALC, Operation.ADD, 0, 1), cell(OP.JA)] });
  twin.start();
  const onTick = vi.fn();
  const pacer = new Pacer(bus, { onTick, warn: () => {} }, afterNewConnections);
  const slicesAtAccept = [];
  const server = createServer((socket) => {
    slicesAtAccept.push(onTick.mock.calls.length);
    socket.destroy();
  });
  onTestFinished(() => {
    pacer.stop();
    server.close();
  });
  const address = await listen(server, { host: '127.0.0.1', port: 0 }, () => {});
  pacer.advanceBy(1e14);
  for (let i = 0; i < 30; i++) connect(address).on('error', () => {});
  await expect.poll(() => slicesAtAccept.length, { timeout: 30_000 }).toBe(30);
  expect(slicesAtAccept[29] - slicesAtAccept[0]).toBeLessThan(10);
});

test('work goes on although connections never stop coming', async () => {
  const work = vi.fn();
  afterNewConnections(work);
  for (let turn = 0; turn < 100; turn++) {
    noteConnection();
    await new Promise(setImmediate);
  }
  expect(work).toHaveBeenCalledOnce();
});
