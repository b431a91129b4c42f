// Every worked frame of the vendor's manuals that we know of. The fixture has the right bytes where a manual misprints.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseCommand } from '../src/language/parse-command.js';
import { decodeReply, encodeAnswer, encodeCommand, formatBytes, readInstruction } from '../src/protocol/frames.js';
import { formatInstruction } from '../src/protocol/instructions.js';
import { Twin } from '../src/twin/twin.js';

const rows = readFileSync(new URL('fixtures/manual-frames.tsv', import.meta.url), 'utf8')
  .trimEnd()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split('\t'))
  .map(([mnemonic, bytes, source]) => ({ mnemonic, bytes, source }));
const toBytes = (text) => Uint8Array.from(text.split(' '), (byte) => Number.parseInt(byte, 16));
const frameOf = (opcode, answer) => formatBytes(encodeAnswer(2, 1, opcode, answer));
const matching = (pattern) => rows.filter(({ mnemonic }) => pattern.test(mnemonic));

const commands = matching(/^(?!reply)/);
const valueReplies = matching(/^reply to [A-Z].* = -?\d+$/).map((row) => {
  const [, command, value] = /^reply to (.*) = (.*)$/.exec(row.mnemonic);
  return { ...row, command, value: Number(value) };
});
const arrivalReplies = matching(/^reply to 138/);
const versionReplies = matching(/^reply to 136/);

test('every row is of one of the kinds below', () => {
  expect(rows).toHaveLength(85);
  expect(commands.length + valueReplies.length + arrivalReplies.length + versionReplies.length).toBe(rows.length);
});

test.each(commands)('$mnemonic ($source)', ({ mnemonic, bytes }) => {
  expect(formatBytes(encodeCommand(1, parseCommand(mnemonic)))).toBe(bytes);
  expect(formatInstruction(readInstruction(toBytes(bytes), 1))).toBe(mnemonic.replace('raw', 'RAW'));
});

describe('replies with a value', () => {
  test.each(valueReplies)('$mnemonic ($source)', ({ command, value, bytes }) => {
    const { opcode } = parseCommand(command);
    expect(frameOf(opcode, { status: 100, value })).toBe(bytes);
    expect(decodeReply(toBytes(bytes))).toEqual({ hostAddress: 2, moduleAddress: 1, status: 100, opcode, value });
  });

  /** How the module comes to have the value. The other rows are for a port or a motor that it lacks. */
  const PREPARE = {
    'GGP 66, 0': () => {},
    'GCO 1, 0': () => {},
    'CALC MUL, -5000': () => {},
    'GIO 0, 1': (twin, value) => twin.set({ in0: value }),
    'GAP 1, 0': (twin, value) => {
      twin.execute(parseCommand(`MVP ABS, 0, ${value}`));
      twin.runToRest(1e6);
    },
  };

  test.each(valueReplies.filter(({ command }) => PREPARE[command]))('a twin gives the $mnemonic ($source)', (row) => {
    const twin = new Twin();
    PREPARE[row.command](twin, row.value);
    const command = parseCommand(row.command);
    expect(frameOf(command.opcode, twin.execute(command))).toBe(row.bytes);
  });

  test('a twin refuses the commands of the other rows', () => {
    const others = valueReplies.filter(({ command }) => !PREPARE[command]);
    expect(others.map(({ command }) => [command, new Twin().execute(parseCommand(command)).status])).toEqual([
      ['GIO 3, 1', 3],
      ['GAP 6, 1', 4],
    ]);
  });
});

test('a twin gives both replies to command 138', () => {
  const [first, second] = arrivalReplies;
  const twin = new Twin();
  const origin = { port: 'serial', client: 7 };
  const arrivals = [];
  twin.interfaces.onTargetReached = (to) => arrivals.push([to, twin.read('position')]);
  expect(frameOf(138, twin.execute(parseCommand('RAW 138, 0, 0, 0'), origin))).toBe(first.bytes);
  twin.execute(parseCommand('MVP ABS, 0, 1000'), origin);
  twin.advance(1e6);
  expect(arrivals).toEqual([[origin, 1000]]);
  expect(frameOf(138, { status: 128, value: 1 })).toBe(second.bytes);
  expect(decodeReply(toBytes(second.bytes))).toMatchObject({ status: 128, opcode: 138, value: 1 });
});

test.each(versionReplies)('$mnemonic has no checksum ($source)', ({ mnemonic, bytes }) => {
  expect(frameOf(136, { status: 100, value: 0, text: mnemonic.split(' = ')[1] })).toBe(bytes);
  expect(frameOf(136, new Twin().execute(parseCommand('RAW 136, 0, 0, 0')))).toBe('02 31 31 38 30 56 34 34 32');
});
