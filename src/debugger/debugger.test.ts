import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { limitExecutedInstructions } from '../../test/support/instruction-limit.js';
import { assemble } from '../language/assemble.js';
import { parseCommand } from '../language/parse-command.js';
import { ScopeRecorder } from '../recording/scope-recorder.js';
import { MAX_SCOPE_ROWS } from '../recording/scope-rows.js';
import { Twin } from '../twin/twin.js';
import { Debugger } from './debugger.js';

const HOUR_US = 3600e6;

function debugging(source: string, rig = {}) {
  const assembly = assemble(source);
  const twin = new Twin({ rig });
  twin.load(assembly);
  const scope = new ScopeRecorder();
  const debug = new Debugger(twin, scope);
  const input = (apply) => {
    debug.history.record(apply);
    apply(twin);
  };
  input((twin) => twin.start());
  const at = (label) => assembly.labels.get(label)!;
  const runTo = (...labels) => {
    debug.breakpoints = new Map(labels.map((label) => [at(label), () => true]));
    debug.thaw();
    debug.advance(60e6);
  };
  const step = (over = false) => {
    debug.step(over);
    debug.advance(60e6);
    return twin.read('pc');
  };
  return { twin, debug, scope, input, at, runTo, step };
}

const CALLS = `
  Start: CALC LOAD, 5
  Call:  CSUB Move
  After: CALC ADD, 1
  Self:  JA Self
  Move:  MVP REL, 0, 12800
  Wait:  WAIT POS, 0, 0
  Done:  RSUB`;

const TIMER = `
         VECT 0, Tick
         SGP 0, 3, 30
         EI 0
         EI 255
  Wait:  WAIT TICKS, 0, 10
  After: JA Wait
  Tick:  GGP 0, 2
         CALC ADD, 1
         AGP 0, 2
  Back:  RETI`;

describe('breakpoints and steps', () => {
  test('a breakpoint freezes before its instruction, the first one too', () => {
    const { twin, debug, at, runTo } = debugging(CALLS);
    runTo('Start', 'After');
    expect([debug.frozen, twin.nowUs, twin.read('accumulator')]).toEqual([true, 0, 0]);
    runTo('Start', 'After');
    expect(twin.signals()).toMatchObject({ pc: at('After'), accumulator: 5, position: 12800 });
  });

  test('a step enters a subroutine and sits a WAIT out; step over runs through both', () => {
    const into = debugging(CALLS);
    into.runTo('Call');
    expect([into.step(), into.step(), into.step(), into.step()]).toEqual(
      ['Move', 'Wait', 'Done', 'After'].map(into.at),
    );
    const over = debugging(CALLS);
    over.runTo('Call');
    expect(over.step(true)).toBe(over.at('After'));
    expect(over.twin.nowUs).toBe(into.twin.nowUs);
  });

  test('a jump to itself is one step', () => {
    const { twin, runTo, step } = debugging(CALLS);
    runTo('Self');
    const before = twin.instructions;
    step();
    expect(twin.instructions).toBe(before + 1);
  });

  test('handlers: a step enters one, step over does not, and a return into a WAIT is no breakpoint', () => {
    const { twin, at, runTo, step } = debugging(TIMER);
    runTo('Wait');
    expect(step(true)).toBe(at('After'));
    expect(twin.read('var0')).toBe(3);
    runTo('Wait');
    expect(step()).toBe(at('Tick'));
  });

  test('stepping over the end lets the motor run out', () => {
    const { twin, debug, runTo, step } = debugging('MVP REL, 0, 12800\nEnd: STOP');
    runTo('End');
    step();
    expect([debug.frozen, debug.isStepping, twin.read('position')]).toEqual([false, false, 12800]);
  });
});

describe('step back', () => {
  test('goes back from a breakpoint through what ran at full speed, motor included', () => {
    const { twin, debug, at, runTo } = debugging(CALLS);
    runTo('After');
    const trail = [];
    while (debug.stepBack()) trail.push([twin.read('pc'), twin.read('position')]);
    expect(trail).toEqual([
      [at('Done'), 12800],
      [at('Wait'), 0],
      [at('Move'), 0],
      [at('Call'), 0],
      [at('Start'), 0],
    ]);
    expect(debug.history.reachesBack).toBe(false);
  });

  test('undoes any steps exactly, whatever was done to the twin between them', () => {
    const inputs = [
      (twin) => twin.set({ in0: 700 }),
      (twin) => twin.execute(parseCommand('ROR 0, 900')),
      (twin) => twin.execute(parseCommand('GGP 133, 0')),
      (twin) => twin.set({ torqueNm: 9 }),
    ];
    const action = fc.record({
      input: fc.option(fc.constantFrom(...inputs)),
      afterUs: fc.integer({ min: 1, max: 99 }),
    });
    fc.assert(
      fc.property(
        fc.constantFrom(CALLS, TIMER),
        fc.array(action, { minLength: 1, maxLength: 25 }),
        (source, actions) => {
          const { twin, debug, input, step } = debugging(source.replace('WAIT POS, 0, 0', 'WAIT POS, 0, 200'));
          step();
          const states = actions.map((action) => {
            const state = twin.snapshot();
            debug.step(false);
            if (action.input) {
              debug.advance(action.afterUs);
              input(action.input);
            }
            if (!debug.frozen) debug.advance(60e6);
            return state;
          });
          for (const state of states.reverse()) {
            expect(debug.stepBack()).toBe(true);
            expect(twin.snapshot()).toEqual(state);
          }
        },
      ),
    );
  });

  test('works across snapshots, and keeps only a bounded past', () => {
    const { twin, debug } = debugging('Loop: CALC ADD, 1\nJA Loop');
    // Each advance is 20,000 instructions, which makes a new checkpoint due.
    for (let i = 0; i < 300; i++) debug.advance(2e6);
    debug.advance(100);
    const counts = [1, 2, 3].map(() => debug.stepBack() && twin.instructions);
    expect(counts).toEqual([6_000_000, 5_999_999, 5_999_998]);
    expect(debug.history.checkpoints.length).toBeLessThanOrEqual(100);
  });
});

describe('the scope', () => {
  const BLIP = 'Loop: SIO 0, 2, 1\nSIO 0, 2, 0\nMVP REL, 0, 50000\nWAIT POS, 0, 0\nWAIT TICKS, 0, 100\nJA Loop';

  test('keeps a pulse of 100 µs and the top speed in rows of 10 s', () => {
    const { debug, scope } = debugging(BLIP);
    debug.rowUs = 10e6;
    debug.advance(100e6);
    expect(scope.rows.length).toBe(10);
    for (let row = 0; row < 10; row++) {
      const range = (signal) => ['min', 'max'].map((part) => scope.rows.at(row, scope.rows.columnOf(signal, part)));
      expect([range('out0'), range('speed')]).toEqual([
        [0, 1],
        [0, 1000],
      ]);
    }
  });

  test('holds a bounded number of rows, the latest', () => {
    const { debug, scope } = debugging('STOP');
    debug.rowUs = 10_000;
    debug.advance(1000 * HOUR_US);
    debug.advance(1e6);
    expect([scope.rows.length, scope.rows.endUs]).toEqual([MAX_SCOPE_ROWS, 1000 * HOUR_US + 1e6]);
    expect(scope.rows.at(0, 0)).toBe(scope.rows.endUs - (MAX_SCOPE_ROWS - 1) * 10_000);
  });

  test('is cut back by a step back', () => {
    const { twin, debug, scope, runTo } = debugging(CALLS);
    debug.rowUs = 10_000;
    runTo('Done');
    debug.stepBack();
    expect([scope.rows.endUs, twin.nowUs]).toEqual([300, 300]);
  });
});

describe('at a STOP', () => {
  const ENDS = 'First: SGP 0, 2, 1\nEnd: STOP\nBeyond: SGP 0, 2, 2\nSTOP';

  test('a step stays on its line, and neither a step nor a continue goes beyond it', () => {
    const { twin, at, runTo, step } = debugging(ENDS);
    runTo('End');
    expect([step(), step(true)]).toEqual([at('End'), at('End')]);
    runTo('Beyond');
    expect(twin.signals()).toMatchObject({ state: 'stopped', pc: at('End'), var0: 1 });
  });

  test('a step back stands before the STOP, which then ends the program again', () => {
    const { twin, debug, at, runTo } = debugging(ENDS);
    runTo();
    expect(debug.stepBack()).toBe(true);
    expect(twin.signals()).toMatchObject({ state: 'running', pc: at('End') });
    runTo();
    expect(twin.signals()).toMatchObject({ state: 'stopped', pc: at('End'), var0: 1 });
  });

  test('a client that continues comes to a breakpoint on the next line', () => {
    const { twin, input, at, runTo } = debugging(ENDS);
    runTo();
    input((twin) => twin.execute(parseCommand('RAW 129, 0, 0, 0')));
    runTo('Beyond');
    expect(twin.signals()).toMatchObject({ state: 'running', pc: at('Beyond'), var0: 1 });
  });
});

describe('a year in a polling loop', () => {
  const YEAR_US = 8760 * HOUR_US;
  const BUTTON = 'Poll: GIO 0, 0\nTest: JC ZE, Poll\nPressed: WAIT TICKS, 0, 360000\nDone: STOP';
  beforeEach(limitExecutedInstructions);

  test('passes with a breakpoint behind the loop, and can be stepped back into', () => {
    const { twin, debug, input, at } = debugging(BUTTON);
    debug.breakpoints = new Map([[at('Done'), () => true]]);
    debug.advance(YEAR_US);
    expect([debug.stepBack(), twin.nowUs, twin.read('pc')]).toEqual([true, YEAR_US - 100, at('Test')]);
    debug.thaw();
    input((twin) => twin.set({ in0: 1023 }));
    // JC, GIO, JC and WAIT, and then an hour
    expect(debug.advance(YEAR_US)).toBe(400 + HOUR_US);
    const back = () => debug.stepBack() && [twin.nowUs - YEAR_US, twin.read('pc')];
    expect([back(), back(), back()]).toEqual([
      [200, at('Pressed')],
      [100, at('Test')],
      [0, at('Poll')],
    ]);
  });

  test('is no longer taken for idle time once a breakpoint is set in the loop', () => {
    const { twin, debug, at } = debugging(BUTTON);
    debug.advance(YEAR_US);
    expect(twin.nextEventUs).toBeGreaterThan(2 * YEAR_US);
    debug.breakpoints = new Map([[at('Test'), () => true]]);
    expect([twin.nextEventUs, debug.advance(YEAR_US)]).toEqual([YEAR_US + 100, 100]);
  });
});

describe('run back', () => {
  const COUNTING = 'Loop: CALC ADD, 1\nTest: COMP 0\nJA Loop';

  test('finds a breakpoint many checkpoints ago, and undoes the inputs since', () => {
    const { twin, debug, at, input } = debugging(COUNTING);
    for (let second = 0; second < 10; second++) debug.advance(1e6);
    input((twin) => twin.set({ in0: 1023 }));
    debug.advance(1e6);
    debug.breakpoints = new Map([[at('Test'), (twin) => twin.read('accumulator') % 20_000 === 5]]);
    // 11 s are 110,000 instructions, three for each pass.
    expect([debug.runBack(), twin.signals()]).toMatchObject([true, { accumulator: 20_005, in0: 0 }]);
    expect([debug.runBack(), twin.read('accumulator'), debug.isAtBreakpoint()]).toEqual([true, 5, true]);
    expect([debug.runBack(), twin.nowUs, debug.isAtBreakpoint(), debug.runBack()]).toEqual([true, 0, false, false]);
  });

  test('gives up after two million instructions of a day of polling', () => {
    const { twin, debug } = debugging('Wait: GIO 0, 0\nJC ZE, Wait');
    debug.advance(24 * HOUR_US);
    const { instructions } = twin;
    debug.runBack();
    expect(instructions - twin.instructions).toBeGreaterThanOrEqual(2e6);
    expect(instructions - twin.instructions).toBeLessThan(2.1e6);
  });
});
