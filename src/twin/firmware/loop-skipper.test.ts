// Each of these would take hours if the passes were executed. The expected values are worked out from the programs.
import { beforeEach, expect, test, vi } from 'vitest';
import { limitExecutedInstructions } from '../../../test/support/instruction-limit.js';
import { testTwin } from '../../../test/support/twin.js';
import { assemble } from '../../language/assemble.js';
import { emptyCounts } from '../../testing/coverage.js';
import { TestBench } from '../../testing/test-bench.js';
import { NEVER } from '../api.js';
import { Ramp } from '../axis/ramp.js';

const YEAR_US = 365 * 86_400e6;
/** An instruction takes 100 µs. */
const IN_A_YEAR = YEAR_US / 100;
const BUTTON = 'Poll: GIO 0, 0; JC ZE, Poll; SIO 0, 2, 1; STOP';

beforeEach(limitExecutedInstructions);

function running(source) {
  const m = testTwin();
  m.start(source);
  return m;
}

test('a button is polled for a year, and is then seen by the next GIO', () => {
  const { twin, read } = running(BUTTON);
  twin.advance(YEAR_US + 150);
  expect([twin.instructions, read('pc'), twin.nextEventUs]).toEqual([IN_A_YEAR + 1, 1, NEVER]);
  twin.set({ in0: 1023 });
  expect(twin.nextEventUs).toBe(YEAR_US + 200);
  // JC, GIO, JC, SIO
  twin.advance(349);
  expect(read('out0')).toBe(0);
  twin.advance(1);
  expect(read('out0')).toBe(1);
});

test.each([
  ['a jump to itself', 'Idle: JA Idle'],
  ['a subroutine and an output', 'Loop: CSUB Lamp; JA Loop; Lamp: SIO 0, 2, 1; GIO 0, 2; RSUB'],
  ['a variable that is set and set back', 'Loop: SGP 0, 2, 1; SGP 0, 2, 2; JA Loop'],
  ['a counted delay', 'Loop: CALC LOAD, 40; Delay: CALC SUB, 1; JC NZ, Delay; JA Loop'],
  ['two commands that stop a motor at rest', 'Loop: MST 0; ROR 0, 0; JA Loop'],
  ['a speed that is written again', 'ROR 0, 0; Loop: CALC LOAD, 700; AAP 2, 0; GAP 3, 0; JA Loop'],
  ['a target that is given again', 'Loop: CALC LOAD, 500; ACO 1, 0; MVP COORD, 0, 1; GAP 1, 0; JA Loop'],
  ['interrupts that are held back', 'Loop: DI 255; GGP 0, 2; EI 255; CLE ALL; JA Loop'],
  ['the flags of the driver and of a search', 'Loop: GAP 208, 0; RFS STATUS, 0; JA Loop'],
])('a year of %s', (_name, source) => {
  const { twin } = running(source);
  twin.advance(YEAR_US);
  expect([twin.instructions, twin.diagnostics]).toEqual([IN_A_YEAR, []]);
});

test.each([
  ['TMCM-1140', []],
  ['TMCM-1180', [{ code: 'later-parameter', count: IN_A_YEAR / 2 }]],
])('a year of reading the error flags of a %s', (module, diagnostics) => {
  const m = testTwin({ module });
  m.start('Poll: GAP 207, 0; JC ZE, Poll');
  m.twin.advance(YEAR_US);
  expect(m.twin.diagnostics).toMatchObject(diagnostics);
});

test('a loop with a WAIT in it', () => {
  const { twin } = running('Poll: GIO 0, 0; WAIT TICKS, 0, 1; JC ZE, Poll');
  twin.advance(1e9 * 10_300);
  expect([twin.instructions, twin.read('pc')]).toEqual([3e9, 0]);
});

test('a warning is counted for every pass, and so is the coverage', () => {
  const source = 'Loop: RSUB; JA Loop';
  const { twin } = running(source);
  const counts = emptyCounts(assemble(source.replace(';', '\n')));
  twin.advance(YEAR_US, { signals: [], counts });
  expect(twin.diagnostics).toMatchObject([{ code: 'stack-underflow', count: IN_A_YEAR / 2 }]);
  expect([[...counts.onward.slice(0, 2)], [...counts.away.slice(0, 2)]]).toEqual([
    [IN_A_YEAR / 2, 0],
    [0, IN_A_YEAR / 2],
  ]);
});

test("a test's report counts the commands of every pass", () => {
  const bench = new TestBench(assemble('Loop: SIO 0, 2, 1\nJA Loop')).wait('8760h');
  expect(() => bench.expect({ out0: 0 })).toThrow(`:1, ${IN_A_YEAR / 2} times)`);
});

test('a loop on "position reached" ends just after a WAIT POS would have', () => {
  const move = 'SAP 154, 0, 13; SAP 153, 0, 13; SAP 4, 0, 2; MVP ABS, 0, 1000000';
  const [waiting, polling] = [`${move}; WAIT POS, 0, 0; STOP`, `${move}; Poll: GAP 8, 0; JC ZE, Poll; STOP`].map(
    (source) => running(source).settle(1e8),
  );
  // A million steps at 2 x 16 MHz / 2^29 a second
  expect(waiting).toBeCloseTo(2 ** 24, -2);
  // The next GAP comes within 200 µs, and the JC takes 100 more.
  expect(Math.abs((polling - waiting) * 1e6 - 200)).toBeLessThanOrEqual(100);
});

test('a timer interrupts the loop on time', () => {
  const { twin, read } = running(`VECT 0, Tick; SGP 0, 3, 3600000; EI 0; EI 255; Idle: JA Idle;
    Tick: GGP 0, 2; CALC ADD, 1; AGP 0, 2; RETI`);
  twin.advance(YEAR_US + 1000);
  expect([read('var0'), twin.instructions]).toEqual([365 * 24, IN_A_YEAR + 10]);
});

test('no pass is skipped that reads another time, draws a random number, stores a value or calls a user function', () => {
  const clock = running('Poll: GGP 132, 0; COMP 900; CALC LOAD, 0; JC LT, Poll; STOP');
  // The first GGP at or after 900 ms comes at 900.1 ms, and STOP is four instructions later.
  expect(clock.settle()).toBeCloseTo(0.9005, 6);

  const m = running('Loop: GGP 133, 0; CALC LOAD, 0; STGP 0, 2; UF0 0, 0, 0; JA Loop');
  const called = vi.fn();
  m.twin.setUserFunction(0, called);
  m.ms(1000);
  expect([called.mock.calls.length, m.twin.eeprom().writes['variables.0']]).toEqual([2000, 2000]);
  const direct = testTwin();
  for (let count = 0; count < 2000; count++) direct.ok('GGP 133, 0');
  expect(m.ok('GGP 133, 0')).toBe(direct.ok('GGP 133, 0'));
});

test('a watch sees every change of an output in a loop that would be skipped without it', () => {
  const { twin, read } = running('Loop: SIO 0, 2, 1; SIO 0, 2, 0; JA Loop');
  twin.advance(3e6);
  const levels = [];
  twin.advance(3e6, { signals: ['out0'], visit: () => levels.at(-1) === read('out0') || levels.push(read('out0')) });
  expect(levels).toHaveLength(1 + 2 * 10_000);
});

test('a command that asks for what the axis does already leaves the ramp alone', () => {
  const m = testTwin();
  const replan = vi.spyOn(Ramp.prototype, 'replan');
  const replansOf = (commands) => {
    m.ms(5);
    replan.mockClear();
    m.ok(commands);
    return replan.mock.calls.length;
  };
  const moving = ['MVP ABS, 0, 90000', 'MVP ABS, 0, 90000; SAP 0, 0, 90000; SAP 4, 0, 1000', 'SAP 4, 0, 999'];
  const turning = ['ROR 0, 500', 'ROR 0, 500; ROL 0, -500; SAP 2, 0, 500; SAP 138, 0, 2', 'SAP 2, 0, 501'];
  expect([...moving, ...turning].map(replansOf)).toEqual([1, 0, 1, 1, 0, 1]);
  replan.mockRestore();
});
