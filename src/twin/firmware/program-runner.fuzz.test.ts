// The fast path and the skipping of polling loops, against the reference that executes one instruction at a time.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { act, pollingRuns, startPolling } from '../../../test/support/polling-runs.js';
import { play, runs, startRun } from '../../../test/support/random-runs.js';
import { InstructionWatch } from '../../debugger/instruction-watch.js';
import { Trace } from '../../recording/trace.js';
import { emptyCounts } from '../../testing/coverage.js';
import { RecentActivity } from '../../testing/recent-activity.js';
import { Twin } from '../twin.js';
import { FastPath } from './fast-path.js';

const of = fc.constantFrom;

const stateOf = (twin) => JSON.stringify(twin.snapshot());

/** A watch with `executed` and no breakpoints sees every instruction, so the twin runs on the reference alone. */
const reference = (watch = { signals: [] }) => ({ executed() {}, ...watch });

/** `prepare` gives how one twin advances, and what it has seen. The whole state is compared after each advance. */
function agree(options, prepare) {
  fc.assert(
    fc.property(pollingRuns, options, (run, option) => {
      const sides = [false, true].map((isReference) => {
        const { twin, program } = startPolling(Twin, run);
        return { twin, ...prepare({ twin, program, option, isReference }) };
      });
      for (const { action, us } of run.operations) {
        const [fast, slow] = sides.map(({ twin, advance, seen }) => [
          act(twin, action),
          advance(us),
          seen?.(),
          stateOf(twin),
        ]);
        expect(fast).toEqual(slow);
      }
    }),
  );
}

test('the reference never enters the fast path, and many of the random programs have passes skipped', () => {
  const fastPath = vi.spyOn(FastPath.prototype, 'run');
  let withSkips = 0;
  for (const run of fc.sample(pollingRuns, 40)) {
    const [slow, fast] = [startPolling(Twin, run).twin, startPolling(Twin, run).twin];
    fastPath.mockClear();
    slow.advance(100_000, reference());
    expect(fastPath).not.toHaveBeenCalled();
    fast.advance(400_000);
    if (fast.nextEventUs > fast.nowUs + 20_000 && fast.instructions > 100 && !fast.inspect().waiting) withSkips++;
  }
  fastPath.mockRestore();
  expect(withSkips).toBeGreaterThan(10);
});

test('registers, counts of instructions, times and diagnostics are the same, in advances of any length', () => {
  agree(of(Infinity, Infinity, 20_011, 777), ({ twin, option: mostUs, isReference }) => ({
    advance(us) {
      if (isReference) twin.advance(us, reference());
      else for (let leftUs = us; leftUs > 0; leftUs -= mostUs) twin.advance(Math.min(leftUs, mostUs));
    },
  }));
});

const TIMER = 'VECT 0, Tick; SGP 0, 3, 3; EI 0; EI 255';
const COUNT = 'GGP 0, 2; CALC ADD, 1; AGP 0, 2';

test.each([
  ['only a variable changes', `Loop: ${COUNT}; CALC LOAD, 0; JA Loop`],
  ['only the outputs change', 'Loop: GIO 255, 2; CALC ADD, 1; SIO 255, 2, -1; CALC LOAD, 0; JA Loop'],
  ['the motor flies through its target', 'ROR 0, 1; SAP 0, 0, 9; Poll: GAP 8, 0; JC ZE, Poll; STOP'],
  ['two commands take turns', `Loop: MST 0; ${COUNT}; CALC AND, 8; JC ZE, Loop; ROR 0, 0; JA Loop`],
  ['a written value changes now and then', 'Loop: GGP 132, 0; CALC DIV, 9; AAP 4, 0; JA Loop'],
  [
    'a WAIT ends during a handler or after it',
    `${TIMER}; Loop: WAIT TICKS, 0, 1; JA Loop; Tick: ${COUNT}; ${COUNT}; RETI`,
  ],
  ['a timer ticks after the end', `${TIMER}; WAIT TICKS, 0, 1; STOP; Tick: ${COUNT}; RETI`],
  ['a move of no length interrupts', `VECT 3, Tick; EI 3; EI 255; Loop: MVP ABS, 0, 0; JA Loop; Tick: ${COUNT}; RETI`],
  [
    'a move of no length is latched',
    `VECT 3, Tick; EI 3; Loop: MVP ABS, 0, 0; EI 255; DI 255; JA Loop; Tick: ${COUNT}; RETI`,
  ],
])('so they are where %s', (_name, text) => {
  const run = { rig: {}, source: text.replaceAll(';', '\n') };
  const [fast, slow] = [startPolling(Twin, run).twin, startPolling(Twin, run).twin];
  for (const us of [450, 30_011, 700, 500_003, 1100, 99_901, 2300, 170_000]) {
    fast.advance(us);
    slow.advance(us, reference());
    expect(stateOf(fast)).toBe(stateOf(slow));
  }
});

test('so they are for programs with no structure', () => {
  fc.assert(
    fc.property(runs, (run) => {
      const [fast, slow] = [startRun(run), startRun(run)];
      expect(play(fast, run.operations)).toEqual(play(slow, run.operations, (us) => slow.advance(us, reference())));
      expect(stateOf(fast)).toBe(stateOf(slow));
    }),
  );
});

test("coverage and the history in a test's report are the same", () => {
  agree(of(0), ({ twin, program, isReference }) => {
    const [counts, recent] = [emptyCounts(program), new RecentActivity()];
    twin.log.onActivity = (activity) => recent.add(activity);
    twin.log.onRepeat = (repeated) => recent.repeat(repeated);
    const executed = (address, next) => void counts[next === address + 1 ? 'onward' : 'away'][address]++;
    return {
      advance: (us) => twin.advance(us, isReference ? { signals: [], executed } : { signals: [], counts }),
      seen: () => [counts.onward.join(), counts.away.join(), recent.lines(program)],
    };
  });
});

const STEPPED = [
  'out0',
  'out1',
  'var0',
  'var1',
  'var2',
  'var3',
  'target',
  'axis.maxPositioningSpeed',
  'axis.207',
  'axis.8',
];

test('a trace of outputs, variables and settings is the same to the byte', () => {
  agree(fc.subarray(STEPPED, { minLength: 1, maxLength: 3 }), ({ twin, option, isReference }) => {
    let csv = '';
    const signals = option.map((signal) => ({ name: signal, signal }));
    const sink = (bytes) => {
      csv += Buffer.from(bytes);
    };
    const trace = new Trace(twin, sink, { format: 'csv', intervalUs: 1e9, signals });
    const watch = { signals: trace.signals, visit: () => trace.visit() };
    return {
      advance: (us) => twin.advance(us, isReference ? reference(watch) : watch),
      seen: () => trace.finish() ?? csv,
    };
  });
});

test('a condition ends the advance in the same microsecond', () => {
  const conditions = fc.tuple(of(...STEPPED, 'position', 'position', 'speed', 'shaft'), of(0, 1, 25, 400));
  agree(conditions, ({ twin, option: [signal, margin], isReference }) => ({
    advance(us) {
      const read = twin.reader(signal);
      const first = read();
      const watch = { signals: [signal], holds: () => Math.abs(read() - first) <= margin };
      return twin.advance(us, isReference ? reference(watch) : watch);
    },
  }));
});

test('the program stops at its breakpoints at the same instants, with and without a condition', () => {
  const conditions = fc.tuple(of('var1', 'accumulator', 'position'), of(1, 7, 1e9));
  agree(fc.tuple(fc.array(fc.nat(30), { maxLength: 3 }), conditions), ({ twin, option, isReference }) => {
    const [addresses, [signal, divisor]] = option;
    const has = (pc) => addresses.includes(pc);
    const stopsAt = (pc) => has(pc) && (twin.read(signal) + 1) % divisor === 0 && !twin.inspect().waiting;
    const instructions = new InstructionWatch(twin, stopsAt);
    const breakpoints = { has, stopsAt, arrived: () => instructions.arrived() };
    const watch = {
      ...(isReference ? { signals: instructions.signals } : { signals: [], breakpoints }),
      executed: (address, next) => instructions.executed(address, next),
      visit: () => instructions.visit(),
      holds: () => instructions.holds(),
    };
    return { advance: (us) => instructions.reset() ?? twin.advance(us, watch) };
  });
});

test('before the time that the twin gives for its next event, the program does nothing new', () => {
  fc.assert(
    fc.property(pollingRuns, (run) => {
      const { twin } = startPolling(Twin, run);
      for (const { action, us } of run.operations) {
        act(twin, action);
        twin.advance(us);
        const quietUs = Math.min(twin.nextEventUs - twin.nowUs - 1, 200_000);
        if (quietUs <= 0) continue;
        const copy = new Twin({ rig: run.rig });
        copy.restore(twin.snapshot());
        copy.advance(quietUs, reference());
        const lasting = (one) => [one.read('target'), one.read('state'), one.diagnostics.length, one.eeprom().writes];
        expect(lasting(copy)).toEqual(lasting(twin));
      }
    }),
  );
});
