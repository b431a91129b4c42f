import { describe, expect, test } from 'vitest';
import { testTwin } from '../../test/support/twin.js';
import { assemble } from '../language/assemble.js';
import { TMCM_1180 } from '../profile/tmcm-1180.js';
import { NEVER } from './api.js';
import { MAX_DIAGNOSTICS } from './diagnostic-log.js';
import { parseSignal } from './signal-names.js';
import { Twin } from './twin.js';

describe('a watch', () => {
  const until = (m, signal, test) => m.twin.advance(60e6, { signals: [signal], holds: () => !test(m.read(signal)) });

  test('ends the advance at the first microsecond, in the middle of a ramp and under a busy program', () => {
    const m = testTwin();
    m.ok('ROR 0, 1000');
    m.start('Idle: JA Idle');
    expect(until(m, 'position', (position) => position >= 250)).toBe(false);
    expect([m.twin.nowUs, m.twin.instructions]).toEqual([32768, 327]);
  });

  test.each([
    ['out0', 'SIO 0, 2, 1; SIO 0, 2, 0'],
    ['var3', 'SGP 3, 2, 1; SGP 3, 2, 0'],
    ['var3', 'CALC LOAD, 1; AGP 3, 2; SGP 3, 2, 0'],
    ['accumulator', 'CALC LOAD, 1; CALC LOAD, 0'],
    ['x', 'CALC LOAD, 1; CALCX LOAD; CALCX SWAP; CALC LOAD, 0; CALCX LOAD'],
  ])('sees a pulse of %s that lasts one instruction', (signal, source) => {
    const m = testTwin();
    m.start(`WAIT TICKS, 0, 7; ${source}`);
    expect(until(m, signal, (value) => value === 1)).toBe(false);
  });

  test('sees the motor fly through its target', () => {
    const m = testTwin();
    m.ok('SAP 0, 0, 5000; ROR 0, 1000');
    until(m, 'axis.positionReached', (reached) => reached === 1);
    expect(m.read('position')).toBe(5000);
  });

  test('sees the last position before the counter wraps', () => {
    const m = testTwin();
    m.ok('MST 0; SAP 1, 0, 2147400000; ROR 0, 1000');
    expect(until(m, 'position', (position) => position >= 2147483647)).toBe(false);
  });

  test('stops at a breakpoint on the first instruction of a handler, before it executes', () => {
    const m = testTwin();
    m.start('VECT 0, H; EI 0; EI 255; SGP 0, 3, 5; Idle: JA Idle; H: SIO 0, 2, 1; RETI');
    until(m, 'pc', (pc) => pc === 5);
    expect([m.twin.nowUs, m.read('out0')]).toEqual([5400, 0]);
  });

  test('is told of each instruction and where it led', () => {
    const m = testTwin();
    const flow = [];
    m.start('CALC LOAD, 2; Again: CALC SUB, 1; JC NZ, Again; WAIT TICKS, 0, 1; STOP');
    m.twin.runToRest(1e6, { signals: [], executed: (address, next) => flow.push(`${address}>${next}`) });
    expect(flow.join(' ')).toBe('0>1 1>2 2>1 1>2 2>3 3>4 4>5');
  });
});

test('an idle twin, and one in an endless WAIT, have nothing scheduled', () => {
  const m = testTwin();
  expect(m.twin.nextEventUs).toBe(NEVER);
  m.start('SGP 0, 3, 1; WAIT REFSW, 0, 0');
  m.ms(1);
  expect(m.twin.nextEventUs).toBe(NEVER);
});

test('activities tell what acted on the module and what came of it', () => {
  const m = testTwin({ switches: { leftTurns: -0.1 } });
  const story = [];
  m.twin.log.onActivity = (activity) => story.push(activity.text ?? activity.address);
  m.run('SGP 0, 2, 1; GAP 1, 0; MVP ABS, 0, -1280; WAIT POS, 0, 0; STOP');
  expect(story).toEqual([2, 3, 'left switch became 1', 'the target was reached', 4]);
});

test('diagnostics do not pile up', () => {
  const m = testTwin();
  for (let value = 300; value < 900; value++) m.ok(`SAP 6, 0, ${value}`);
  expect(m.twin.diagnostics).toMatchObject([{ code: 'value-cut', count: 600 }]);
  m.run(Array(500).fill('RSUB').join(';'));
  expect(m.twin.diagnostics).toHaveLength(MAX_DIAGNOSTICS);
  expect(m.twin.diagnostics.reduce((sum, { count }) => sum + count, 0)).toBe(1100);
});

test('signals are found by name or number, in any case', () => {
  const names = ['Position', 'var255', 'var256', 'axis.140', 'axis.MAXCURRENT', 'axis.99', 'constructor'];
  expect(names.map((name) => parseSignal(TMCM_1180, name))).toEqual([
    'position',
    'var255',
    undefined,
    'axis.microstepResolution',
    'axis.maxCurrent',
    undefined,
    undefined,
  ]);
});

test.each([
  [() => new Twin({ rig: { supply: 48 } }), 'rig has no key "supply"'],
  [() => new Twin({ rig: { load: { torqueNm: Number.NaN } } }), 'rig.load.torqueNm is NaN'],
  [() => new Twin({ rig: { hardStops: { leftTurns: 1 } } }), 'between the hard stops'],
  [() => new Twin({ rig: { switches: { referenceTurns: [2, 1] } } }), 'the lower first'],
  [() => new Twin({ number: 0 }), 'number is 0'],
  [() => new Twin().set({ in0: 1024 }), 'world.in0 is 1024'],
  [() => new Twin().set({ driverFaults: ['fire'] }), 'a list of overtemperature'],
  [() => new Twin().advance(0.5), 'whole number'],
  [() => new Twin().advance(-1), 'whole number'],
  [() => new Twin().execute({ opcode: 256, type: 0, motor: 0, value: 0 }), 'opcode is 256'],
  [() => new Twin().read('velocity'), 'no signal "velocity"'],
  [() => new Twin().load(assemble('GGO 1, 2')), 'program.tmc:1:1: error'],
  [() => new Twin().load({ instructions: Array(2049) }), 'holds 2048'],
  [() => new Twin({ rig: { startTurns: 1 } }).restore(new Twin().snapshot()), 'another rig'],
])('bad input is refused by name (%#)', (call, message) => {
  expect(call).toThrow(message);
});
