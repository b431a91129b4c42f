// One suite for every transport: in this process, and to `tmcl serve` over TCP and over real pseudo-terminals.
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  AbortError,
  ConnectionClosedError,
  MotionError,
  NoReplyError,
  OutcomeUnknownError,
} from '../src/host/errors.js';
import { Module } from '../src/host/module.js';
import { assemble } from '../src/language/assemble.js';
import { parseCommand } from '../src/language/parse-command.js';
import { connect } from '../src/node/connect.js';
import { parseRig } from '../src/rig/rig-file.js';
import { twinTransport } from '../src/simulation/twin-transport.js';
import { Twin } from '../src/twin/twin.js';
import { folderWith, startServer } from './support/cli.js';
import { failureOf } from './support/host.js';

const RIG = 'start: 1rev\nswitches: { left: 0rev, right: 6rev }\ninputs: { in0: high, in1: 300 }\n';
/** Short, since some replies are dropped on purpose. A busy machine only costs retries. */
const IMPATIENT = { timeoutMs: 400 };

async function inProcess(port, options) {
  const twins = [1, 2].map((number) => new Twin({ number, rig: parseRig(RIG, 'rig.yaml') }));
  const transport = twinTransport(twins, { port });
  const module = new Module(transport, options);
  const spoil = (fault) => transport.setFaults({ [fault]: { next: 1, byUs: 600_000 } });
  return { module, spoil, hangUp: () => module.close() };
}

async function served(port, kind, options) {
  const folder = folderWith({ 'rig.yaml': RIG });
  const endpoint = kind === 'tcp' ? '0' : join(folder, 'tty');
  const flags = ['--rig', join(folder, 'rig.yaml'), '--modules', '2', '--speed', '10', '--http', '0'];
  const server = await startServer(['serve', `--${port}`, endpoint, ...flags]);
  const place = kind === 'tcp' ? `tcp://${server.addressOf(port)}` : endpoint;
  const module = await connect(port === 'can' ? `slcan:${place}` : place, options);
  onTestFinished(() => module.close());
  const spoil = async (fault) => {
    // The delay is in the twin's time, which runs ten times as fast.
    const body = JSON.stringify({ [fault]: fault === 'delay' ? { next: 1, by: '6s' } : { next: 1 } });
    const headers = { 'content-type': 'application/json' };
    expect((await fetch(`http://${server.addressOf('http')}/api/faults`, { method: 'PUT', headers, body })).ok).toBe(
      true,
    );
  };
  const hangUp = () => server.child.kill() && server.done;
  return { module, spoil, hangUp };
}

describe.each([
  ['a twin', (options) => inProcess('serial', options)],
  ["a twin's CAN bus", (options) => inProcess('can', options)],
  ['TCP', (options) => served('serial', 'tcp', options)],
  ['a serial port', (options) => served('serial', 'pty', options)],
  ['SLCAN over TCP', (options) => served('can', 'tcp', options)],
  ['SLCAN over a serial port', (options) => served('can', 'pty', options)],
])('over %s', (_, open) => {
  it('reads, writes, moves, homes, stops, and runs a program', async () => {
    const { module } = await open({ timeoutMs: 10_000 });
    expect(await module.version()).toBe('1180V442');
    expect(await module.send(parseCommand('GAP 99, 0'))).toEqual({ status: 3, value: 0 });

    // Line ends, XON, XOFF and Ctrl-C among the bytes must pass a terminal untouched.
    const values = [-1, 2 ** 31 - 1, -(2 ** 31), 0x0d0a1113, 0x0304_7f1a];
    const second = module.at(2);
    await Promise.all(
      values.flatMap((value, index) => [module.setVariable(index, value), second.setVariable(index, ~value)]),
    );
    expect(await Promise.all(values.map((_, index) => module.getVariable(index)))).toEqual(values);
    expect(await Promise.all(values.map((_, index) => second.getVariable(index)))).toEqual(
      values.map((value) => ~value),
    );

    await module.setOutput(1, true);
    expect([await module.getOutput(1), await module.getInput(0), await module.getAnalogueInput(1)]).toEqual([
      true,
      true,
      300,
    ]);

    await module.home();
    const reached = new Promise((resolve) => void module.onTargetReached(resolve));
    await module.setCoordinate(4, { turns: 1 });
    expect(await module.moveToCoordinate(4)).toBe(12800);
    await reached;
    const blocked = await failureOf(module.moveTo({ turns: 7 }));
    expect([blocked instanceof MotionError, blocked.reason]).toEqual([true, 'rightSwitch']);
    await module.setPosition(-1);
    expect(await module.get('actualPosition')).toBe(-1);

    await module.set('leftSwitchDisable', 1);
    const controller = new AbortController();
    const onProgress = (position) => position < -100 && controller.abort();
    await expect(module.moveTo(-8_000_000, { signal: controller.signal, onProgress })).rejects.toThrow(AbortError);
    expect(await module.get('actualSpeed')).toBe(0);

    const program = assemble('CALC LOAD, 6\nCALC MUL, 7\nAGP 9, 2');
    await module.upload(program);
    expect((await module.readProgram()).instructions).toEqual(program.instructions);
    await module.runProgram();
    while ((await module.programStatus()).state === 'running') await module.sleep(5);
    expect(await module.getVariable(9)).toBe(42);
  });

  it('copes with spoiled replies, silence and the end of the connection', async () => {
    const { module, spoil, hangUp } = await open({ ...IMPATIENT, retries: 20 });
    await module.get('maxAcceleration');
    for (const fault of ['drop', 'delay', 'corrupt', 'duplicate']) {
      await spoil(fault);
      expect([await module.get('maxCurrent'), await module.get('standbyCurrent')]).toEqual([128, 8]);
    }
    await module.getVariable(0);
    await spoil('drop');
    await expect(module.send(parseCommand('MVP REL, 0, 100'))).rejects.toThrow(OutcomeUnknownError);
    expect(await module.get('targetPosition')).toBe(100);

    const absent = module.at(9);
    Object.assign(absent.link, { timeoutMs: 20, retries: 1 });
    const silence = await failureOf(absent.get('maxCurrent'));
    expect([silence instanceof NoReplyError, silence.message]).toEqual([
      true,
      expect.stringMatching(/(address|CAN ID) 9 on /),
    ]);

    await hangUp();
    await expect(module.get('maxCurrent')).rejects.toThrow(ConnectionClosedError);
  });
});
