import { describe, expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const accumulatorAfter = (source) => testTwin().run(source).accumulator;
const jumps = (source, condition) =>
  testTwin().run(`${source}; JC ${condition}, Yes; STOP; Yes: SIO 0, 2, 1`).out0 === 1;

describe('arithmetic', () => {
  test.each([
    [5, 'ADD', 7, 12],
    [2147483647, 'ADD', 1, -2147483648],
    [5, 'SUB', 7, -2],
    [-2147483648, 'SUB', 1, 2147483647],
    [-6, 'MUL', 7, -42],
    [2147483647, 'MUL', 2147483647, 1],
    [7, 'DIV', 2, 3],
    [-7, 'DIV', 2, -3],
    [-2147483648, 'DIV', -1, -2147483648],
    [7, 'MOD', -3, 1],
    [-7, 'MOD', 3, -1],
    [-6, 'MOD', 3, 0],
    [12, 'AND', 10, 8],
    [12, 'OR', 10, 14],
    [12, 'XOR', 10, 6],
    [9, 'DIV', 0, 9],
    [9, 'MOD', 0, 9],
  ])('%i %s %i is %i, with a value, with X and in direct mode', (a, operation, b, result) => {
    expect(accumulatorAfter(`CALC LOAD, ${a}; CALC ${operation}, ${b}`)).toBe(result);
    expect(accumulatorAfter(`CALC LOAD, ${b}; CALCX LOAD; CALC LOAD, ${a}; CALCX ${operation}`)).toBe(result);
    const m = testTwin();
    expect(m.ok(`CALC LOAD, ${a}; CALC ${operation}, ${b}`)).toBe(b);
    expect(m.read('accumulator')).toBe(result);
  });

  test('CALC NOT inverts the accumulator, CALCX NOT inverts X, and SWAP exchanges them', () => {
    expect(accumulatorAfter('CALC LOAD, 5; CALC NOT')).toBe(-6);
    expect(testTwin().run('CALC LOAD, 5; CALCX LOAD; CALC LOAD, 9; CALCX NOT')).toMatchObject({
      accumulator: 9,
      x: -6,
    });
    expect(testTwin().run('CALC LOAD, 5; CALCX LOAD; CALC LOAD, 9; CALCX SWAP')).toMatchObject({
      accumulator: 5,
      x: 9,
    });
  });

  test('a repeated division by 0 is one diagnostic, with its line and a count', () => {
    const m = testTwin();
    m.start('CALC LOAD, 3; Again: CALC DIV, 0; JA Again');
    m.ms(1.1);
    expect(m.twin.diagnostics).toMatchObject([
      { code: 'division-by-zero', line: 2, address: 1, count: 5, time: 0.0002 },
    ]);
  });
});

describe('conditions', () => {
  test.each([
    [-1, ['NE', 'LT', 'LE']],
    [0, ['EQ', 'GE', 'LE']],
    [1, ['NE', 'GT', 'GE']],
  ])('%i against 0', (value, holding) => {
    const source = `COMP 5; COMP -5; COMP 0; CALC LOAD, ${value}; COMP 0`;
    expect(['EQ', 'NE', 'GT', 'GE', 'LT', 'LE'].filter((condition) => jumps(source, condition))).toEqual(holding);
  });

  test.each([
    'CALC SUB, 1',
    'CALC MUL, 0',
    'CALCX AND',
    'CALCX SWAP',
    'GAP 1, 0',
    'GAP 3, 0',
    'GAP 207, 0',
    'GGP 7, 2',
    'GGP 77, 0',
    'GIO 0, 0',
    'GCO 1, 0',
    'RFS STATUS, 0',
  ])('%s sets the zero flag', (source) => {
    expect([jumps(`CALC LOAD, 1; ${source}`, 'ZE'), jumps(`CALC LOAD, 1; ${source}`, 'NZ')]).toEqual([true, false]);
  });

  test('the zero flag is clear at the start and after a value other than 0, and COMP leaves it alone', () => {
    expect(jumps('SIO 1, 2, 0', 'ZE')).toBe(false);
    expect(jumps('CALC LOAD, 0; GAP 4, 0', 'NZ')).toBe(true);
    expect(jumps('CALC LOAD, 0; GGP 133, 0', 'NZ')).toBe(true);
    expect(jumps('CALC LOAD, 5; COMP 5', 'ZE')).toBe(false);
    expect(jumps('CALC LOAD, 0; COMP 5; SIO 1, 2, 0', 'ZE')).toBe(true);
    expect(jumps('CALC LOAD, 0; CALCX NOT; CLE ALL', 'ZE')).toBe(true);
  });

  test('a comparison outlasts a change of the accumulator and CLE', () => {
    expect(jumps('CALC LOAD, 9; COMP 5; CALC LOAD, 0; CLE ALL', 'GT')).toBe(true);
  });

  test('the timeout flag stays until it is cleared', () => {
    const timeout = 'WAIT REFSW, 0, 1';
    expect(jumps(`${timeout}; JC ETO, On; On: WAIT TICKS, 0, 1; CLE EDV`, 'ETO')).toBe(true);
    expect(jumps(`${timeout}; CLE ETO`, 'ETO')).toBe(false);
    expect(jumps(`${timeout}; CLE ALL`, 'ETO')).toBe(false);
    expect(['EAL', 'EDV', 'EPO', 'ESD'].filter((flag) => jumps(timeout, flag))).toEqual([]);
  });
});

describe('flow', () => {
  test('each instruction takes the instruction time, and STOP keeps the program counter on itself', () => {
    const m = testTwin({ instructionTimeUs: 250 });
    expect(m.run('CALC LOAD, 3; Again: CALC SUB, 1; JC NZ, Again; STOP')).toMatchObject({ state: 'stopped', pc: 3 });
    expect([m.twin.instructions, m.twin.nowUs]).toEqual([8, 2000]);
  });

  test('variables are read and written', () => {
    expect(testTwin().run('SGP 255, 2, -4; GGP 255, 2; CALC MUL, 2; AGP 0, 2')).toMatchObject({ var255: -4, var0: -8 });
  });

  test('a read sees the time of its own instruction', () => {
    const m = testTwin({ instructionTimeUs: 32768 });
    expect(
      m.run('ROR 0, 1000; CALC LOAD, 0; GAP 1, 0; AGP 0, 2; GGP 132, 0; AGP 1, 2; GGP 130, 0; MST 0'),
    ).toMatchObject({ var0: 1000, var1: 163, accumulator: 6 });
  });

  test('so does each read of a burst', () => {
    const m = testTwin({ instructionTimeUs: 32768 });
    m.start('ROR 0, 1000; CALC LOAD, 0; GAP 1, 0; AGP 0, 2; GAP 1, 0; AGP 1, 2; GAP 1, 0; MST 0');
    m.ms(1000);
    expect(m.twin.signals()).toMatchObject({ var0: 1000, var1: 3000, accumulator: 5000 });
  });

  test('AGP writes the bank that it names', () => {
    const m = testTwin();
    expect(m.run('CALC LOAD, 9; AGP 76, 0').var76).toBeUndefined();
    expect(m.ok('GGP 76, 0')).toBe(9);
  });

  test('calls nest 8 deep, and a ninth is skipped', () => {
    const m = testTwin();
    expect(m.run('CSUB Deeper; STOP; Deeper: CALC ADD, 1; CSUB Deeper; CALC ADD, 100; RSUB')).toMatchObject({
      accumulator: 808,
      pc: 1,
    });
    expect(m.codes()).toEqual(['stack-overflow']);
  });

  test.each([
    ['RSUB', 'stack-underflow'],
    ['RETI', 'stray-reti'],
    ['GAP 99, 0', 'instruction-failed'],
    ['GAP 1, 1', 'instruction-failed'],
    ['UF3 0, 0, 0', 'instruction-failed'],
    ['JC 13, 0', 'instruction-failed'],
    ['CLE 6', 'instruction-failed'],
    ['CALC 10, 0', 'instruction-failed'],
    ['CALCX 11', 'instruction-failed'],
    ['WAIT 5, 0, 0', 'instruction-failed'],
    ['WAIT POS, 1, 0', 'instruction-failed'],
    ['CALCVV ADD, 1, 2', 'unknown-instruction'],
    ['RAW 128, 0, 0, 0', 'unknown-instruction'],
  ])('%s is skipped, and its line is named', (source, code) => {
    const m = testTwin();
    expect(m.run(`CALC LOAD, 7; ${source}; CALC ADD, 1`)).toMatchObject({ accumulator: 8, pc: 3 });
    expect(m.twin.diagnostics).toMatchObject([{ code, line: 2 }]);
  });

  test.each([
    ['JA 2048', 'jump-outside'],
    ['JC NZ, -1', 'jump-outside'],
    ['CSUB 5000', 'jump-outside'],
    ['JA 2047', 'empty-cell'],
    ['RAW 0, 0, 0, 0', 'empty-cell'],
  ])('%s stops the program', (source, code) => {
    const m = testTwin();
    expect(m.run(`${source}; SIO 0, 2, 1`)).toMatchObject({ state: 'stopped', out0: 0 });
    expect(m.codes()).toEqual([code]);
  });

  test('a jump outside that is not taken is harmless, and the last cell ends the program', () => {
    expect(testTwin().run('JC ZE, 5000; SIO 0, 2, 1').out0).toBe(1);
    const m = testTwin();
    m.twin.load({ instructions: Array(2048).fill({ opcode: 19, type: 0, motor: 0, value: 1 }) });
    m.twin.start();
    m.settle();
    expect(m.read('accumulator')).toBe(2048);
  });

  test('the motor turns on after the program has stopped', () => {
    const m = testTwin();
    m.start('ROR 0, 100');
    expect(m.twin.runToRest(1e6)).toBe(false);
    expect(m.twin.signals()).toMatchObject({ state: 'stopped', speed: 100 });
  });

  test('a user function gets its operands, and its result goes to the accumulator or the reply', () => {
    const m = testTwin();
    expect(m.status('UF7 1, 2, 3')).toBe(6);
    m.twin.setUserFunction(7, ({ type, motor, value }) => type * 100 + motor * 10 + value);
    m.twin.setUserFunction(0, () => undefined);
    expect([m.ok('UF7 1, 2, 3'), m.ok('UF0 0, 0, 9')]).toEqual([123, 9]);
    expect(m.run('UF7 4, 5, 6; UF0 0, 0, 0').accumulator).toBe(456);
  });

  test('direct commands are served while it runs, and their reads leave its accumulator alone', () => {
    const m = testTwin();
    m.start('Poll: GGP 0, 2; JC ZE, Poll; WAIT TICKS, 0, 1; AGP 1, 2');
    m.ms(50);
    m.ok('SGP 0, 2, 42');
    m.ms(5);
    m.ok('GAP 4, 0; GGP 66, 0; GIO 8, 1; GCO 0, 0; RFS STATUS, 0');
    m.settle();
    expect(m.read('var1')).toBe(42);
  });
});

describe('WAIT', () => {
  test.each([
    ['WAIT TICKS, 0, 25', 250],
    ['WAIT TICKS, 1, 1', 10],
    ['WAIT TICKS, 0, 0', 0],
    ['WAIT TICKS, 0, -2', 0],
    ['WAIT TICKS, 0, -1', 70],
    ['WAIT POS, 0, 0', 0],
    ['WAIT RFS, 0, 0', 0],
  ])('%s takes %i ms, and sets no flag', (source, ms) => {
    const m = testTwin();
    m.run(`CALC LOAD, 7; ${source}`);
    expect([m.twin.nowUs, m.twin.inspect().flags.timeout]).toEqual([ms * 1000 + 300, false]);
  });

  test('a negative accumulator counts as 0', () => {
    const m = testTwin();
    m.run('CALC LOAD, -5; WAIT TICKS, 0, -1');
    expect(m.twin.nowUs).toBe(300);
  });

  test.each(['POS', 'REFSW', 'LIMSW', 'RFS'])('%s times out, sets the flag and leaves the motor running', (event) => {
    const m = testTwin();
    m.start(`${event === 'RFS' ? 'RFS START, 0' : 'MVP ABS, 0, 900000'}; WAIT ${event}, 0, 30; STOP`);
    m.ms(300.199);
    expect([m.read('pc'), m.twin.inspect().flags.timeout]).toEqual([1, false]);
    m.ms(0.001);
    expect([m.read('pc'), m.twin.inspect().flags.timeout]).toEqual([2, true]);
    expect(m.read('speed')).not.toBe(0);
  });

  test('POS ends with the move, and does not see the motor fly through its target', () => {
    const m = testTwin();
    const source =
      'MVP ABS, 0, 90000; WAIT TICKS, 0, 50; MVP REL, 0, 100; WAIT POS, 0, 100; GAP 3, 0; AGP 0, 2; GAP 8, 0';
    expect(m.run(source)).toMatchObject({ accumulator: 1 });
    expect([m.read('var0'), m.twin.inspect().flags.timeout]).toEqual([0, false]);
  });

  test('POS does not end when a command comes just as the motor passes its target', () => {
    const m = testTwin();
    m.start('SAP 0, 0, 500; ROR 0, 100; WAIT POS, 0, 0');
    m.twin.advance(1e6, { signals: ['position'], holds: () => m.read('position') < 500 });
    expect([m.ok('GAP 8, 0'), m.read('pc')]).toEqual([1, 2]);
  });

  test('POS falls through while position and target are still equal', () => {
    expect(testTwin().run('ROR 0, 100; WAIT POS, 0, 0; MST 0').pc).toBe(3);
  });

  test.each([
    ['REFSW', 'leftSwitch', 'stopped'],
    ['REFSW', 'rightSwitch', 'running'],
    ['LIMSW', 'leftSwitch', 'stopped'],
    ['LIMSW', 'rightSwitch', 'stopped'],
  ])('%s with no timeout, on the %s: %s', (event, input, state) => {
    const m = testTwin();
    m.start(`WAIT ${event}, 0, 0; WAIT ${event}, 0, 0`);
    m.ms(3_600_000);
    expect(m.read('pc')).toBe(0);
    m.twin.set({ [input]: 1 });
    m.ms(1);
    expect(m.twin.signals().state).toBe(state);
  });
});
