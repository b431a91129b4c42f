// Which frame answers which command, on a line where the test decides every byte and its moment.
import { describe, expect, it } from 'vitest';
import { failureOf, onScriptedLine } from '../../../test/support/host.js';
import { encodeCommand, encodeReply } from '../../protocol/frames.js';
import { instruction } from '../../protocol/instructions.js';
import { Twin } from '../../twin/twin.js';
import { DuplicateAddressError, NoReplyError, OutcomeUnknownError } from '../errors.js';

const reply = (moduleAddress, status, opcode, value) =>
  encodeReply({ hostAddress: 2, moduleAddress, status, opcode, value });
const TARGET_REACHED = reply(1, 128, 138, 1);
const FENCE_A = 'RAW 136, 1, 0, 0';
const FENCE_B = 'RAW 135, 0, 0, 0';
const pass = (frame) => [frame];
const drop = () => [];
const flip = (index) => (frame) => [frame.with(index, frame[index] ^ 1)];

/** A line on which the speed is 111, the acceleration 222 and the current 33, and replies can be held back in order. */
function line(options = {}) {
  const bench = onScriptedLine(options);
  bench.poke('SAP 4, 0, 111', 'SAP 5, 0, 222', 'SAP 6, 0, 33');
  const held = [];
  const hold = (frame) => {
    held.push(frame);
    return [];
  };
  return {
    ...bench,
    hold,
    /** Delivers it, and holds its duplicate. */
    echoLater: (frame) => [...hold(frame), frame],
    /** Holds it, and delivers the oldest that was held. */
    oneBehind: (frame) => [...hold(frame), held.shift()],
    /** Delivers what was held, and loses this one. */
    onlyHeld: () => held.splice(0),
    release: (frame) => [...held.splice(0), frame],
  };
}

describe('a healthy line', () => {
  it('costs one frame a command, and no time', async () => {
    const { value, sent, clock } = line();
    const commands = [
      'GAP 4, 0',
      'GAP 5, 0',
      'GAP 1, 0',
      'GAP 1, 0',
      'GAP 1, 0',
      'SGP 0, 2, 5',
      'SGP 0, 2, 6',
      'GGP 0, 2',
    ];
    commands.push('MVP REL, 0, -10', 'MVP REL, 0, 10', 'MVP REL, 0, 10', 'SAP 4, 0, 7', 'SAP 5, 0, 8');
    for (const command of commands) await value(command);
    expect(sent).toEqual(commands);
    expect(clock.nowMs()).toBe(0);
  });

  it('asks again when a different read gets the very same reply, but never writes twice', async () => {
    const { value, sent, anomalies } = line();
    for (const command of ['GAP 1, 0', 'GAP 3, 0', 'STAP 4, 0', 'STAP 5, 0']) await value(command);
    expect(sent).toEqual(['GAP 1, 0', 'GAP 3, 0', FENCE_A, 'GAP 3, 0', 'STAP 4, 0', FENCE_A, 'STAP 5, 0']);
    expect(anomalies).toEqual([]);
  });

  it('takes a reply that comes a byte at a time', async () => {
    const { value, anomalies } = line({ otherwise: (frame) => Array.from(frame, (byte) => [byte]) });
    expect([await value('GAP 4, 0'), await value('GAP 5, 0'), anomalies]).toEqual([111, 222, []]);
  });
});

describe('a late reply', () => {
  it('is not taken for the next command of the same opcode', async () => {
    const { script, hold, release, value, anomalies } = line({ retries: 0 });
    script.push(hold, release);
    await expect(value('GAP 4, 0')).rejects.toThrow(NoReplyError);
    expect(await value('GAP 5, 0')).toBe(222);
    expect(anomalies).toEqual(['timeout', 'late']);
  });

  it('is not taken for the retry of its own command, whose reply would then be left over', async () => {
    const { script, hold, oneBehind, release, value } = line();
    script.push(hold, oneBehind, release);
    expect([await value('GAP 4, 0'), await value('GAP 5, 0')]).toEqual([111, 222]);
  });

  it('to a fence does not pass for the reply to the next fence', async () => {
    const { script, hold, oneBehind, release, value, sent } = line({ retries: 6 });
    // One reply to the repeated fence stays on its way, in front of the reply to the retry.
    script.push(drop, drop, hold, oneBehind, hold, oneBehind, oneBehind, release);
    expect([await value('GAP 4, 0'), await value('GAP 5, 0')]).toEqual([111, 222]);
    expect(sent.slice(0, 6)).toEqual(['GAP 4, 0', FENCE_A, FENCE_B, FENCE_B, 'GAP 4, 0', FENCE_A]);
  });

  it("to a fence is not taken for a caller's command of that opcode", async () => {
    const { script, hold, oneBehind, release, send, value, poke } = line();
    poke('CALC LOAD, 77');
    await value('RAW 136, 1, 0, 0');
    script.push(drop, hold, oneBehind, release);
    await failureOf(send('SGP 0, 2, 1'));
    expect(await value('RAW 135, 2, 0, 0')).toBe(77);
  });

  it('to the older of two fences proves nothing of what was sent between them', async () => {
    const { module, script, hold, oneBehind, release, value, poke } = line({ retries: 0 });
    // A stop sends its four commands without waiting for a fence, and then tries one. The third is RFS STOP.
    script.push(...Array(9).fill(drop), hold, drop, drop, hold, drop, drop, oneBehind, release);
    for (let stops = 0; stops < 3; stops++) await failureOf(module.stop());
    poke('RFS START, 0');
    expect(await value('RFS STATUS, 0')).not.toBe(0);
  });

  it('from one module is not taken for another', async () => {
    const { module, script, hold, release, value } = line({ twins: [new Twin(), new Twin({ number: 2 })], retries: 0 });
    script.push(hold, release);
    await failureOf(value('GAP 4, 0'));
    expect(await module.at(2).get('maxPositioningSpeed')).toBe(1000);
  });
});

describe('a duplicate', () => {
  it('that comes at once is dropped, and the line is fenced', async () => {
    const { script, value, sent, anomalies } = line();
    script.push((frame) => [[...frame, ...frame]]);
    expect([await value('GAP 4, 0'), await value('GAP 5, 0')]).toEqual([111, 222]);
    expect([sent, anomalies]).toEqual([['GAP 4, 0', FENCE_A, 'GAP 5, 0'], ['duplicate']]);
  });

  it('that comes after the next read went out is not its answer', async () => {
    const { script, echoLater, release, value } = line();
    script.push(echoLater, release);
    expect([await value('GAP 4, 0'), await value('GAP 5, 0'), await value('GAP 6, 0')]).toEqual([111, 222, 33]);
  });

  it('is not the answer even when the true one is lost', async () => {
    const { script, echoLater, onlyHeld, value } = line();
    script.push(echoLater, onlyHeld);
    expect([await value('GAP 4, 0'), await value('GAP 5, 0')]).toEqual([111, 222]);
  });

  it('during polling does not leave a reply over for a different read', async () => {
    const { script, echoLater, oneBehind, release, value, poke } = line();
    script.push(echoLater, oneBehind, oneBehind, release);
    await value('GAP 4, 0');
    for (const speed of [112, 113]) {
      poke(`SAP 4, 0, ${speed}`);
      await value('GAP 4, 0');
    }
    expect(await value('GAP 5, 0')).toBe(222);
  });

  it('that came late once makes even polling exact', async () => {
    const { script, echoLater, release, value, poke } = line();
    script.push(echoLater, release);
    await value('GAP 4, 0');
    await value('GGP 0, 2');
    await value('GAP 6, 0');
    script.push(echoLater, release);
    await value('GAP 4, 0');
    poke('SAP 4, 0, 112');
    expect(await value('GAP 4, 0')).toBe(112);
  });

  it.each([
    ['STAP 4, 0', 'STAP 99, 0', 3],
    ['SAP 4, 0, 1', 'SAP 99, 0, 2', 3],
  ])('of the reply to %s does not hide the refusal of %s', async (first, second, status) => {
    const { script, echoLater, release, send } = line();
    script.push(echoLater, release);
    await send(first);
    expect((await send(second)).status).toBe(status);
  });

  it('does not hide what a clearing read clears', async () => {
    const { script, echoLater, release, value, poke } = line();
    script.push(echoLater, release);
    await value('GAP 207, 0');
    poke('SAP 212, 0, 10', 'SAP 209, 0, 500');
    expect(await value('GAP 207, 0')).toBe(2);
  });

  it('of every reply still lets every kind of command through', async () => {
    const { module, value, send, poke } = line({ otherwise: (frame) => [frame, frame] });
    poke('RAW 132, 0, 0, 0', 'MST 0', 'RAW 133, 0, 0, 0');
    expect([await value('GAP 4, 0'), await value('GAP 5, 0'), await module.version()]).toEqual([111, 222, '1180V442']);
    expect((await send('RAW 134, 0, 0, 0')).cell).toEqual(instruction(3));
  });
});

describe('noise', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7, 8])('in byte %i of a reply costs a retry, and no whole timeout', async (index) => {
    const { script, value, clock, sent } = line();
    script.push(flip(index));
    expect(await value('GAP 4, 0')).toBe(111);
    expect(sent).toEqual(['GAP 4, 0', FENCE_A, 'GAP 4, 0']);
    expect(clock.nowMs()).toBeLessThan(100);
  });

  it('of one stray byte, of any value, before or after a reply does not break what follows', async () => {
    const { script, value, deliver } = line();
    for (let byte = 0; byte < 256; byte++) {
      script.push((frame) => [[byte], frame]);
      expect([await value('GAP 4, 0'), await value('GAP 5, 0')]).toEqual([111, 222]);
      deliver([byte]);
      expect(await value('GAP 6, 0')).toBe(33);
    }
  });

  it('before every reply, as an RS485 driver can make it, does not stop moves, versions or cells', async () => {
    const { module, send, value } = line({ otherwise: (frame) => [[0xff], frame] });
    expect([await value('MVP REL, 0, 5'), await module.version()]).toEqual([5, '1180V442']);
    expect((await send('RAW 134, 0, 0, 0')).cell).toEqual(instruction(0));
  });

  it('that happens to hold a checksum, an address and an opcode is no reply', async () => {
    const { script, value } = line();
    await value('GGP 0, 2');
    const fromAnotherHost = encodeReply({ hostAddress: 9, moduleAddress: 1, status: 100, opcode: 6, value: 5 });
    script.push((frame) => [[0xff], fromAnotherHost, reply(1, 77, 6, 5), frame]);
    expect(await value('GAP 4, 0')).toBe(111);
  });

  it('that never ends is an error that says so', async () => {
    const { value } = line({ otherwise: () => [Array(20).fill(0x55)] });
    await expect(value('GAP 4, 0')).rejects.toThrow(/garbled, so check the baud rate/);
  });

  it('on the way to the module repeats a read, and not a move', async () => {
    const { script, value, sent } = line();
    const rejected = () => [reply(1, 1, 0, 0)];
    script.push(rejected, pass, pass, rejected);
    expect(await value('GAP 4, 0')).toBe(111);
    await expect(value('MVP REL, 0, 5')).rejects.toThrow(OutcomeUnknownError);
    expect(sent.filter((text) => text.startsWith('MVP'))).toHaveLength(1);
  });
});

describe('frames for others', () => {
  it("skips another module's reply, a reply to another command, and the echo of its own frame", async () => {
    const { script, send, value } = line();
    script.push((frame) => [reply(7, 100, 6, 5), reply(1, 100, 10, 5), frame]);
    expect(await value('GAP 4, 0')).toBe(111);
    const fresh = line();
    fresh.script.push((frame, command) => [encodeCommand(1, command), frame]);
    expect((await fresh.send('RAW 134, 0, 0, 5')).cell).toEqual(instruction(0));
    expect((await send('GAP 5, 0')).value).toBe(222);
  });

  it('does not believe a stranger that answers only once', async () => {
    const { script, value } = line();
    script.push(() => [reply(7, 100, 6, 5)]);
    expect(await value('GAP 4, 0')).toBe(111);
  });

  it('reports two modules that give different replies to one address', async () => {
    const { value } = line({ otherwise: (frame, { opcode }) => [frame, reply(1, 100, opcode, 5)] });
    await expect(value('GAP 4, 0')).rejects.toThrow(DuplicateAddressError);
  });
});

describe('replies with a layout of their own', () => {
  it.each([0, 1, 4, 8])('a version text that is damaged in byte %i is not believed', async (index) => {
    const { module, script } = line();
    script.push(flip(index));
    expect(await module.version()).toBe('1180V442');
  });

  it('a damaged version text is not confirmed by its own duplicate', async () => {
    const { module, script, echoLater, release } = line();
    script.push((frame) => echoLater(frame.with(8, 0x39)), release);
    expect(await module.version()).toBe('1180V442');
  });

  it.each([
    ['the target-reached message', 'RAW 1, 128, 138, 1'],
    ['a reply', 'RAW 1, 100, 6, 111'],
    ['the reply to a fence', 'RAW 1, 100, 136, 77333546'],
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
