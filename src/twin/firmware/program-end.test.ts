// What follows a STOP. Clients of real modules start each job with command 129, type 0, and never reset in between.
import { expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const CONTINUE = 'RAW 129, 0, 0, 0';
const STEP = 'RAW 130, 0, 0, 0';
const COUNTER = 'GGP 130, 0';

test('each continue runs on from the cell after the STOP', () => {
  const m = testTwin();
  expect(m.run('Again: GGP 0, 2; CALC ADD, 1; AGP 0, 2; STOP; JA Again').var0).toBe(1);
  for (const count of [2, 3]) {
    m.ok(CONTINUE);
    m.settle();
    expect(m.read('var0')).toBe(count);
  }
  expect(m.codes()).toEqual([]);
});

test('the wire shows the next cell, and the signal pc the STOP', () => {
  const m = testTwin();
  m.run('MST 0; STOP; SGP 0, 2, 7');
  expect([m.ok(COUNTER), m.ok('RAW 135, 1, 0, 0'), m.read('pc')]).toEqual([2, 2, 1]);
  m.ok('RAW 128, 0, 0, 0');
  expect([m.ok(COUNTER), m.read('pc')]).toEqual([2, 1]);
  m.ok(CONTINUE);
  expect([m.ok(COUNTER), m.read('pc')]).toEqual([2, 2]);
});

test.each([
  ['RAW 131, 0, 0, 0', 0],
  ['RAW 129, 1, 0, 1', 1],
  ['RAW 255, 0, 0, 1234', 0],
])('after a STOP, %s puts both on address %d', (command, address) => {
  const m = testTwin();
  m.run('MST 0; MST 0; STOP');
  m.ok(command);
  expect([m.ok(COUNTER), m.read('pc')]).toEqual([address, address]);
});

test('a step over a STOP ends the program, and the next step executes the cell after it', () => {
  const m = testTwin();
  m.load('STOP; SGP 0, 2, 7; STOP');
  m.ok(STEP);
  expect([m.ok('GGP 128, 0'), m.ok(COUNTER), m.read('pc'), m.read('var0')]).toEqual([0, 1, 0, 0]);
  m.ok(STEP);
  expect([m.ok('GGP 128, 0'), m.ok(COUNTER), m.read('pc'), m.read('var0')]).toEqual([2, 2, 2, 7]);
});

test('after a STOP in the last cell, a continue finds no instruction and does not wrap to address 0', () => {
  const m = testTwin();
  m.run(`GGP 0, 2; CALC ADD, 1; AGP 0, 2; ${'COMP 0;'.repeat(2044)} STOP`);
  expect([m.read('pc'), m.codes()]).toEqual([2047, []]);
  m.ok(CONTINUE);
  m.settle();
  expect([m.read('var0'), m.codes()]).toEqual([1, ['empty-cell']]);
});

test('a snapshot keeps both the STOP and the way on', () => {
  const [m, copy] = [testTwin(), testTwin()];
  m.run('STOP; SGP 0, 2, 7');
  copy.twin.restore(JSON.parse(JSON.stringify(m.twin.snapshot())));
  expect(copy.read('pc')).toBe(0);
  copy.ok(CONTINUE);
  copy.settle();
  expect(copy.read('var0')).toBe(7);
});

test('a focus drive seeks one encoder position for each continue', () => {
  // The host leaves the goal in variable 0. The speed is a quarter of the distance left, from 10 to 400.
  const m = testTwin();
  m.load(`
    Job:    MST 0
    Seek:   GAP 209, 0; CALCX LOAD; GGP 0, 2; CALCX SUB
            JC ZE, There
            COMP 0; JC GT, Right
            CALC DIV, 4; CALC SUB, 10; COMP -400; JC GE, Steer; CALC LOAD, -400; JA Steer
    Right:  CALC DIV, 4; CALC ADD, 10; COMP 400; JC LE, Steer; CALC LOAD, 400
    Steer:  AAP 2, 0; JA Seek
    There:  MST 0; STOP
            JA Job`);
  // The encoder counts in steps of 50 microsteps.
  for (const goal of [1300, 2550, 650, -4000]) {
    m.ok(`SGP 0, 2, ${goal}; ${CONTINUE}`);
    m.settle(10);
    expect(m.read('encoder')).toBe(goal);
  }
  expect(m.codes()).toEqual([]);
});

test('a press cycle stops at each station until the host lets it go on', () => {
  const m = testTwin();
  m.load(
    'Cycle: MVP ABS, 0, 3200; CSUB Arrive; MVP ABS, 0, -800; CSUB Arrive; JA Cycle; Arrive: WAIT POS, 0, 0; STOP; RSUB',
  );
  const stations = Array.from({ length: 4 }, () => {
    m.ok(CONTINUE);
    m.settle();
    return m.read('position');
  });
  expect(stations).toEqual([3200, -800, 3200, -800]);
});
