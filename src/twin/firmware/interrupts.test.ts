import { expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const count = (variable) => `GGP ${variable}, 2; CALC ADD, 1; AGP ${variable}, 2`;
/** Appends a digit to variable 0, so that it shows the order of events. */
const note = (digit) => `GGP 0, 2; CALC MUL, 10; CALC ADD, ${digit}; AGP 0, 2`;
const counting = (number, setup) =>
  `VECT ${number}, Handler; EI ${number}; EI 255; ${setup}; Idle: JA Idle; Handler: ${count(0)}; RETI`;

function started(source, rig) {
  const m = testTwin(rig);
  m.start(source);
  m.ms(2);
  return m;
}

test.each([0, 1, 2])('timer %i is periodic from when its period is set, and 0 stops it', (timer) => {
  const m = started(counting(timer, `SGP ${timer}, 3, 10`));
  m.ms(998.5);
  expect(m.read('var0')).toBe(99);
  m.ms(0.1);
  expect(m.read('var0')).toBe(100);
  m.ok(`SGP ${timer}, 3, 0`);
  m.ms(1000);
  expect(m.read('var0')).toBe(100);
});

test('a period is unsigned', () => {
  const m = started('VECT 0, Handler; EI 0; EI 255; SGP 0, 3, -1; WAIT REFSW, 0, 0; Handler: STOP');
  expect(m.settle(5e6)).toBeCloseTo(4294967.295, 1);
});

test.each(['VECT 0, Handler', 'EI 0', 'EI 255'])('no handler runs without %s', (missing) => {
  const m = started(counting(0, 'SGP 0, 3, 1').replace(missing, 'CALC NOT'));
  m.ms(100);
  expect(m.read('var0')).toBe(0);
});

test('a timer keeps its phase while it is disabled', () => {
  const m = started(counting(0, 'DI 0; SGP 0, 3, 100'));
  m.ms(448);
  m.ok('EI 0');
  m.ms(50);
  expect(m.read('var0')).toBe(0);
  m.ms(1);
  expect(m.read('var0')).toBe(1);
});

test('one event is latched while the master switch is off, and DI drops it', () => {
  const m = started(counting(0, 'DI 255; SGP 0, 3, 100'));
  m.ms(550);
  m.ok('EI 255');
  m.ms(10);
  expect(m.read('var0')).toBe(1);
  m.ok('DI 255');
  m.ms(100);
  m.ok('DI 0; EI 0; EI 255');
  m.ms(10);
  expect(m.read('var0')).toBe(1);
});

test('an edge of a disabled source is not latched', () => {
  const m = started(counting(39, 'SGP 39, 3, 1; DI 39'));
  m.twin.set({ in0: 1023 });
  m.ok('EI 39');
  m.ms(5);
  expect(m.read('var0')).toBe(0);
});

test('the lower number goes first, and nothing interrupts a handler', () => {
  const m =
    started(`VECT 39, Slow; VECT 40, B; VECT 27, A; SGP 39, 3, 1; SGP 40, 3, 1; SGP 27, 3, 1; EI 39; EI 40; EI 27; EI 255
    Idle: JA Idle; Slow: WAIT TICKS, 0, 5; ${note(1)}; RETI; A: ${note(2)}; RETI; B: ${note(3)}; RETI`);
  for (const change of [{ in0: 1023 }, { in1: 1023 }, { leftSwitch: 1 }]) {
    m.twin.set(change);
    m.ms(1);
  }
  m.ms(100);
  expect(m.read('var0')).toBe(123);
});

test('RETI puts back the accumulator, X and the flags', () => {
  const signals =
    testTwin().run(`VECT 0, Handler; EI 0; EI 255; SGP 0, 3, 7; CALC LOAD, 4; CALCX LOAD; CALC LOAD, 9; COMP 9
    WAIT TICKS, 0, 1; JC NE, Bad; JC ZE, Bad; JC ETO, Bad; SIO 0, 2, 1; Bad: STOP
    Handler: DI 0; CALC LOAD, 0; CALCX LOAD; COMP 1; WAIT REFSW, 0, 1; SIO 1, 2, 1; RETI`);
  expect(signals).toMatchObject({ accumulator: 9, x: 4, out0: 1, out1: 1 });
});

test('an interrupted WAIT keeps its deadline', () => {
  const m = testTwin();
  expect(
    m.run(`VECT 0, Handler; EI 0; EI 255; SGP 0, 3, 30; WAIT TICKS, 0, 10; STOP; Handler: ${count(0)}; RETI`).var0,
  ).toBe(3);
  expect(m.twin.nowUs).toBe(100_600);
});

test('a flag that the machine raises during a handler outlasts it', () => {
  const m = started(
    'SGP 80, 0, 2; VECT 0, Handler; EI 0; EI 255; SGP 0, 3, 1; Idle: JA Idle; Handler: DI 0; WAIT TICKS, 0, 1; RETI',
  );
  m.twin.set({ shutdown: 'low' });
  m.twin.set({ shutdown: 'high' });
  m.ms(20);
  expect(m.twin.inspect()).toMatchObject({ inHandler: false, flags: { shutdown: true } });
});

test('the target interrupt fires once for each arrival', () => {
  const m = started(counting(3, 'MVP ABS, 0, 500'));
  m.ms(1000);
  m.ok('SAP 4, 0, 900');
  m.ms(10);
  expect(m.read('var0')).toBe(1);
  m.ok('SAP 0, 0, 0');
  m.ms(1000);
  m.ok('MVP ABS, 0, 900; MST 0');
  m.ms(1000);
  expect(m.read('var0')).toBe(2);
});

test.each([
  [39, 'in0', 512, 511],
  [40, 'in1', 1023, 0],
  [27, 'leftSwitch', 1, 0],
  [28, 'rightSwitch', 1, 0],
])('interrupt %i follows the chosen edges of %s', (number, input, high, low) => {
  const seen = [0, 1, 2, 3].map((edges) => {
    const m = started(counting(number, `SGP ${number}, 3, ${edges}`));
    return [high, high, low].map((level) => {
      m.twin.set({ [input]: level });
      m.ms(2);
      return m.read('var0');
    });
  });
  expect(seen).toEqual([
    [0, 0, 0],
    [1, 1, 1],
    [0, 0, 1],
    [1, 1, 2],
  ]);
});

test('a stop on stall and a deviation fire their interrupts', () => {
  const rig = { hardStops: { rightTurns: 1 } };
  for (const [number, setup] of [
    [15, 'SAP 181, 0, 100'],
    [21, 'SAP 212, 0, 500'],
  ]) {
    const m = started(counting(number, `${setup}; ROR 0, 500`), rig);
    m.ms(5000);
    expect(m.twin.signals()).toMatchObject({ var0: 1, speed: 0, shaft: 1 });
  }
});

test('handlers run only while the program does, and command 131 forgets them', () => {
  const m = started(counting(0, 'SGP 0, 3, 100'));
  m.ok('RAW 128, 0, 0, 0');
  m.ms(550);
  expect(m.twin.signals()).toMatchObject({ pc: 4, state: 'stopped' });
  m.ok('RAW 129, 0, 0, 0');
  m.ms(10);
  expect(m.read('var0')).toBe(1);
  m.ok('RAW 131, 0, 0, 0; EI 0; EI 255; RAW 129, 1, 0, 4');
  m.ms(1000);
  expect(m.read('var0')).toBe(1);
});

test('command 131 also turns the master switch off', () => {
  const m = started(counting(0, 'SGP 0, 3, 10'));
  m.ok('RAW 131, 0, 0, 0; VECT 0, 5; EI 0; RAW 129, 1, 0, 4');
  m.ms(100);
  expect(m.read('var0')).toBe(0);
});

test('a tick that falls in the microsecond of EI is already past', () => {
  const m = started(counting(0, 'DI 0'));
  m.ok('SGP 0, 3, 10');
  m.ms(10);
  m.ok('EI 0');
  m.ms(9);
  expect(m.read('var0')).toBe(0);
});

test('other numbers are refused', () => {
  const m = testTwin();
  expect(['EI 4', 'DI 41', 'VECT 255, 0', 'VECT 0, 2048', 'SGP 3, 3, 1'].map(m.status)).toEqual([3, 3, 3, 4, 3]);
});
