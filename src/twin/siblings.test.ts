// What each sibling module has. The figures are those of its manual, of the vendor's lists or of a client of it.
import { describe, expect, test } from 'vitest';
import { testTwin } from '../../test/support/twin.js';
import { Twin } from './twin.js';

const on = (module, rig = {}) => testTwin(rig, { module });
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

// biome-ignore format: a table
describe.each([
  { module: '6110', text: '6110V147', number: 0x17de012f, axes: 6, amperes: 1.1, pins: [8, 8], levels: [0, 4, 8],
    interrupts: [...range(0, 8), ...range(15, 20), ...range(27, 46)], has: [150, 213], lacks: [209, 210, 212, 215, 254], relative: 1005 },
  { module: '3110', text: '3110V114', number: 0x0c26010e, axes: 3, amperes: 2.768, pins: [8, 8], levels: [0, 4, 8],
    interrupts: [...range(0, 5), 15, 16, 17, 21, 22, 23, ...range(27, 32), ...range(39, 46)], has: [150, 201, 213, 254], lacks: [215], relative: 1005 },
  { module: '1110', text: '1110V103', number: 0x04560103, axes: 3, amperes: 1, pins: [4, 5], levels: [0, 1, 2],
    interrupts: [...range(0, 5), 15, 21, ...range(27, 32), ...range(39, 42)], has: [150, 213], lacks: [197, 200, 215], relative: 1000 },
  { module: '1140', text: '1140V142', number: 0x0474012a, axes: 1, amperes: 2, pins: [4, 2], levels: [0, 8, 9],
    interrupts: [0, 1, 2, 3, 15, 21, 27, 28, ...range(39, 42)], has: [150, 215, 216, 217, 218], lacks: [213, 254], relative: 1005 },
  { module: '351', text: '351V.445', number: 0x015f042d, axes: 3, amperes: 2.8, pins: [8, 8], levels: range(0, 7),
    interrupts: [...range(0, 5), 15, 16, 17, 21, 22, 23, ...range(27, 32), ...range(39, 46)], has: [203, 205, 211, 213], lacks: [160, 174, 184, 215, 254], relative: 1000 },
])('the TMCM-$module', ({ module, text, number, axes, amperes, pins, levels, interrupts, has, lacks, relative }) => {
  const taken = (command, numbers = range(0, 254)) => {
    const { status } = on(module);
    return numbers.filter((n) => status(command(n)) === 100);
  };

  test('says what it is, and refuses the first motor that it lacks with status 4', () => {
    const { send, ok, status } = on(module);
    expect([send('RAW 136, 0, 0, 0').text, ok('RAW 136, 1, 0, 0')]).toEqual([text, number]);
    expect([status(`GAP 1, ${axes - 1}`), status(`GAP 1, ${axes}`)]).toEqual([100, 4]);
  });

  test('has its parameters, ports and interrupts, and no others', () => {
    expect(taken((n) => `GAP ${n}, 0`, [...has, ...lacks])).toEqual(has);
    expect([0, 2].map((bank) => taken((n) => `GIO ${n}, ${bank}`))).toEqual(pins.map((count) => range(0, count - 1)));
    expect(taken((n) => `GIO ${n}, 1`)).toEqual(levels);
    expect(taken((n) => `EI ${n}`)).toEqual(interrupts);
  });

  test('has its current scale and its reply to MVP REL', () => {
    const { ok, read } = on(module);
    expect(ok('SAP 6, 0, 255; MST 0; SAP 1, 0, 5; MVP REL, 0, 1000')).toBe(relative);
    expect(read('current')).toBeCloseTo(amperes, 9);
  });
});

test.each(['tmcm-1140', '1140', 'PD42-1140', 'PD42-3-1140'])('%s names the TMCM-1140', (module) => {
  expect(new Twin({ module }).module).toBe('TMCM-1140');
});

test('a name, axis or key that the module lacks gets an error that says what it has', () => {
  expect(() => new Twin({ module: '1160' })).toThrow('the modules are TMCM-1180, TMCM-6110');
  expect(() => on('3110', { axes: { 3: {} } })).toThrow('the TMCM-3110 has no axis 3; it has axes 0 to 2');
  expect(() => on('6110', { encoder: { counts: 400 } })).toThrow('the TMCM-6110 has no encoder input');
  expect(() => on('1140').twin.set({ in4: 1 })).toThrow('the TMCM-1140 has no input in4; it has in0 to in3');
  expect(() => on('351').read('axis3.position')).toThrow('the TMCM-351 has no axis 3');
  expect(() => new Twin().restore(on('1140').twin.snapshot())).toThrow('another');
});

test('inputs have 12 bits, the supply comes in 0.1 V, and the pull-ups can be set', () => {
  const { ok } = on('6110', { inputs: { in0: 2047, in4: 3000, in7: 4095 }, supplyVolts: 12 });
  expect([ok('GIO 0, 1'), ok('GIO 4, 1'), ok('GIO 255, 0'), ok('GIO 8, 1')]).toEqual([2047, 3000, 0b1001_0000, 120]);
  expect(ok('SIO 0, 0, 3; SIO 255, 2, 165; GIO 255, 2')).toBe(165);
});

test.each([
  ['3110', [1000, -1000, -1000, 1000]],
  ['351', [1000, 1000, 1000, 1000]],
])('the acceleration of the %s while it starts and stops, to the right and to the left, is %j', (module, expected) => {
  const { ok, ms } = on(module);
  const readings = ['ROR 0, 500', 'MST 0', 'ROL 0, 500', 'MST 0'].map((command) => {
    ok(command);
    ms(10);
    return [ok('GAP 135, 0'), ms(100)][0];
  });
  expect(readings).toEqual(expected);
});

test('Vsense 0 doubles the current of a TMC262', () => {
  const { ok, read } = on('1110');
  ok('SAP 6, 0, 127; SAP 179, 0, 0; ROR 0, 100');
  expect(read('current')).toBe(1);
});

test('axes 1 and 2 of the TMCM-1110 ramp, have no driver parameters, and start with their switches off', () => {
  const { ok, status, settle } = on('1110');
  expect(['GAP 6, 1', 'GAP 140, 2', 'GAP 174, 1', 'GAP 209, 1', 'GGP 67, 0'].map(status)).toEqual([3, 3, 3, 3, 3]);
  ok('MVP ABS, 2, 900');
  settle();
  expect([ok('GAP 1, 2'), ok('GAP 12, 2'), ok('GAP 13, 0')]).toEqual([900, 1, 1]);
});

test('with replies suppressed, only GAP, GGP and GIO are answered', () => {
  const { send, ok } = on('6110');
  send('SGP 255, 0, 1');
  expect([send('SAP 4, 3, 77'), ok('GAP 4, 3'), ok('GGP 255, 0'), ok('GIO 0, 0')]).toEqual([undefined, 77, 1, 0]);
});

describe('after one turn', () => {
  // biome-ignore format: a table
  test.each([
    ['1140', undefined, 'SAP 140, 0, 4; SAP 210, 0, 1600', 209, 3200],
    ['1140', 4000, 'SAP 217, 0, 1024', 216, 8000],
    ['1110', 4000, 'SAP 210, 0, 1024', 209, 8000],
    ['1110', undefined, 'SAP 210, 0, 1024', 209, 0],
    ['351', 4000, 'SAP 210, 0, 66144', 209, 6400],
    ['351', 4000, 'SAP 210, 0, 513', 209, -4000],
    ['3110', 1000, 'SAP 210, 0, 4674113', 209, 71_321],
    ['3110', 1000, 'SAP 201, 0, 32; SAP 210, 0, 713213', 209, 71_321],
    ['3110', 1000, 'SAP 201, 0, 33; SAP 210, 0, 800', 209, -80],
  ])('the %s with %s counts and %s reads %d as %d', (module, counts, settings, parameter, expected) => {
    const { ok, settle } = on(module, counts ? { encoder: { counts } } : {});
    ok(`${settings}; SAP 4, 0, 200`);
    ok(`MVP ABS, 0, ${200 * 2 ** ok('GAP 140, 0')}`);
    settle();
    expect(Math.abs(ok(`GAP ${parameter}, 0`) - expected)).toBeLessThanOrEqual(1);
  });
});

describe('the TMCM-351', () => {
  test('stops on a load above its threshold, and keeps the flag until the next motion command', () => {
    const { ok, ms, twin } = on('351');
    ok('SAP 205, 1, 5; ROR 1, 300');
    ms(500);
    expect([ok('GAP 3, 1'), ok('GAP 206, 1') <= 5]).toEqual([300, true]);
    twin.set({ 'axis1.torqueNm': 5 });
    ms(100);
    expect([ok('GAP 3, 1'), ok('GAP 207, 1'), ok('GAP 207, 1'), ok('GAP 207, 0')]).toEqual([0, 2, 2, 0]);
    expect(ok('MST 1; GAP 207, 1')).toBe(0);
  });

  test('does not stop on a stall while it ramps', () => {
    const { ok, ms } = on('351', { load: { torqueNm: 5 } });
    ok('SAP 205, 0, 1; SAP 5, 0, 10; ROR 0, 1000');
    ms(2000);
    expect([ok('GAP 3, 0') > 0, ok('GAP 207, 0')]).toEqual([true, 0]);
  });

  test('has its own driver flags, and SAC with nothing attached', () => {
    const { ok, twin } = on('351');
    twin.set({ 'axis2.driverFaults': ['openLoadB', 'overtemperatureWarning'] });
    expect([ok('GAP 208, 2'), ok('GAP 208, 1'), ok('SAC 0, 2, 77')]).toEqual([8 + 64, 0, 0]);
  });
});

describe('the extended instructions', () => {
  test('calculate with variables, count loops and call on a condition', () => {
    const { var1, var2, var3, var9, accumulator } = on('6110').run(`
      CALCV LOAD, 0, 5; Again: CALCVV ADD, 1, 0; DJNZ 0, Again
      CALC LOAD, 4; CALCVA LOAD, 2; CALCAV MUL, 1; CALCV COMP, 1, 15; CALL EQ, Yes; CALL NE, No
      CALC LOAD, 9; CALCX LOAD; SIV 33; GIV; CALC ADD, 1; AIV; STOP
      Yes: AGP 3, 2; RSUB; No: SGP 3, 2, -1; RSUB`);
    expect({ var1, var2, var3, var9, accumulator }).toEqual({ var1: 15, var2: 4, var3: 60, var9: 34, accumulator: 34 });
  });

  test('take the axis from X and the value from the accumulator', () => {
    const { run, ok, status } = on('6110');
    run('CALC LOAD, 4; CALCX LOAD; SAPX 4, 321; CALC LOAD, 700; MVPXA ABS; CALC LOAD, -50; MVPA REL, 2');
    expect([ok('GAP 4, 4'), ok('GAP 1, 4'), ok('GAP 1, 2'), ok('GAP 4, 0')]).toEqual([321, 700, -50, 1000]);
    expect([ok('CALC LOAD, 90; ROLXA; GAP 2, 4'), ok('MSTX; GAP 2, 4')]).toEqual([-90, 0]);
    ok('CALC LOAD, 6; CALCX LOAD');
    expect([status('GAPX 1'), status('DJNZ 0, 0')]).toEqual([4, 6]);
  });

  test('RST empties the stack and the registers', () => {
    const m = on('6110');
    const { accumulator, x } = m.run('CALC LOAD, 7; CALCX LOAD; CSUB In; STOP; In: RST Out; Out: STOP');
    expect([accumulator, x, m.twin.inspect().stack]).toEqual([0, 0, []]);
  });

  test.each(['3110', '1110', '1140', '351'])('get status 2 on the %s', (module) => {
    expect(['CALCV ADD, 0, 1', 'MSTX', 'MVPA ABS, 0'].map(on(module).status)).toEqual([2, 2, 2]);
  });
});
