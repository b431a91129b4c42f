// The version text, program cells and the target-reached message, which have layouts of their own.
import { describe, expect, it } from 'vitest';
import { failureOf } from '../../../test/support/host.js';
import { flip, line, pass, reply } from '../../../test/support/reply-script.js';
import { encodeCommand } from '../../protocol/frames.js';
import { instruction } from '../../protocol/instructions.js';
import { Twin } from '../../twin/twin.js';

const TARGET_REACHED = reply(1, 128, 138, 1);

describe('replies with a layout of their own', () => {
  it.each([0, 1, 4, 8])('a version text that is damaged in byte %i is not believed', async (index) => {
    const { module, script } = line();
    script.push(flip(index));
    expect(await module.version()).toBe('1180V442');
  });

  it('two version texts that are damaged differently do not confirm each other', async () => {
    const { module, script } = line();
    script.push(flip(2), pass, flip(3));
    expect(await module.version()).toBe('1180V442');
  });

  it.each([
    ['the reply to a bad checksum', [reply(1, 1, 0, 0)]],
    ["another module's reply", [reply(7, 100, 6, 5)]],
    ['a frame for another host', [encodeCommand(9, instruction(3))]],
    ['noise with a valid checksum in it', [[0xff], encodeCommand(2, instruction(3))]],
  ])('%s is not taken for a cell', async (_, pieces) => {
    const { script, send } = line();
    await send('GAP 4, 0');
    script.push(() => pieces);
    expect((await send('RAW 134, 0, 0, 0')).cell).toEqual(instruction(0));
  });

  it('a refusal that is left over from a repeated command is not taken for a cell', async () => {
    const { script, echoLater, oneBehind, onlyHeld, send, poke } = line();
    script.push(echoLater, oneBehind, onlyHeld);
    await send('STAP 4, 0');
    poke('SGP 73, 0, 1234');
    await send('STAP 4, 0');
    expect((await send('RAW 134, 0, 0, 0')).cell).toEqual(instruction(0));
  });

  it("the late duplicate of one module's cell is not taken for another's", async () => {
    const { module, script, echoLater, onlyHeld, send, poke } = line({ twins: [new Twin(), new Twin({ number: 2 })] });
    poke('RAW 132, 0, 0, 0', 'ROR 0, 5', 'RAW 133, 0, 0, 0');
    script.push(echoLater, onlyHeld);
    await send('RAW 134, 0, 0, 0');
    expect((await module.at(2).send(instruction(134))).cell).toEqual(instruction(0));
  });

  it('a damaged version text is not confirmed by its own duplicate', async () => {
    const { module, script, echoLater, release } = line();
    script.push((frame) => echoLater(frame.with(8, 0x39)), release);
    expect(await module.version()).toBe('1180V442');
  });

  it.each([
    ['the target-reached message', 'RAW 1, 128, 138, 1'],
    ['a reply', 'RAW 1, 100, 6, 111'],
    ['the reply to a sync', 'RAW 1, 100, 136, 77333546'],
    ['the reply to a bad checksum', 'RAW 1, 1, 0, 0'],
  ])('a cell that looks like %s is read, and raises no event', async (_, text) => {
    const { module, send, poke, value } = line();
    let events = 0;
    await module.onTargetReached(() => events++);
    poke('RAW 132, 0, 0, 0', text, 'RAW 133, 0, 0, 0');
    await value('GAP 4, 0');
    const [opcode, type, motor, operand] = text.match(/\d+/g).map(Number);
    expect((await send('RAW 134, 0, 0, 0')).cell).toEqual({ opcode, type, motor, value: operand });
    expect(events).toBe(0);
  });

  it.each([
    ['before the cell', (frame) => [TARGET_REACHED, frame]],
    ['in place of a lost cell', () => [TARGET_REACHED]],
  ])('a target-reached message %s is an event, and not the cell', async (_, step) => {
    const { module, script, send } = line();
    let events = 0;
    await module.onTargetReached(() => events++);
    script.push(step);
    expect([(await send('RAW 134, 0, 0, 0')).cell, events]).toEqual([instruction(0), 1]);
  });

  it('a target-reached message is not the answer to command 138, and its duplicate is no second event', async () => {
    const { module, script, send } = line();
    let events = 0;
    await module.onTargetReached(() => events++);
    script.push(pass, (frame) => [TARGET_REACHED, TARGET_REACHED, frame]);
    await send('GAP 4, 0');
    expect([(await send('RAW 138, 0, 0, 0')).status, events]).toEqual([100, 1]);
  });

  it('a late duplicate of a cell or of a refusal is not the next cell', async () => {
    const { script, echoLater, release, send, poke } = line();
    poke('RAW 132, 0, 0, 0', 'ROR 0, 5', 'MST 0', 'RAW 133, 0, 0, 0');
    script.push(echoLater, release);
    await send('GAP 99, 0');
    expect((await send('RAW 134, 0, 0, 0')).cell).toEqual(instruction(1, 0, 0, 5));
    await send('GAP 4, 0');
    script.push(echoLater, release);
    await send('RAW 134, 0, 0, 0');
    expect((await send('RAW 134, 0, 0, 1')).cell).toEqual(instruction(3));
  });

  it("one module's late cell is not taken for another's", async () => {
    const twins = [new Twin(), new Twin({ number: 2 })];
    const { module, script, hold, release, send, poke } = line({ twins, retries: 0 });
    poke('RAW 132, 0, 0, 0', 'ROR 0, 5', 'RAW 133, 0, 0, 0');
    script.push(hold, release);
    await failureOf(send('RAW 134, 0, 0, 0'));
    const second = module.at(2);
    const outcome = await second.send(instruction(134)).catch(() => second.send(instruction(134)));
    expect(outcome.cell).toEqual(instruction(0));
  });

  it('a refusal of command 134 is a status, and no cell', async () => {
    expect(await line().send('RAW 134, 0, 0, 2048')).toEqual({ status: 4, value: 2048 });
  });
});
