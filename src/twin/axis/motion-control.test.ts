// Limit switches, the deviation check and the shutdown input.
import { describe, expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

describe.each([
  ['right', 1, 10, 12],
  ['left', -1, 11, 13],
])('the %s limit switch', (side, sign, status, disable) => {
  const slide = () => testTwin({ switches: { leftTurns: -1, rightTurns: 1, hysteresisTurns: 0.02 } });

  test('stops a move dead and keeps its target; disabled, it lets the move go on', () => {
    const m = slide();
    m.ok(`MVP ABS, 0, ${sign * 20000}`);
    m.settle();
    expect([m.read('position'), m.read('target'), m.ok('GAP 8, 0'), m.ok(`GAP ${status}, 0`)]).toEqual([
      sign * 12800,
      sign * 20000,
      0,
      1,
    ]);
    expect(m.twin.diagnostics).toMatchObject([
      { code: 'limit-stop', count: 1, message: expect.stringContaining(side) },
    ]);
    m.ok(`SAP ${disable}, 0, 1`);
    m.settle();
    expect([m.read('position'), m.ok(`GAP ${status}, 0`)]).toEqual([sign * 20000, 1]);
  });

  test('with soft stop is overrun by the braking distance', () => {
    const m = slide();
    m.ok(`SAP 149, 0, 1; ROR 0, ${sign * 1000}`);
    m.settle();
    expect(m.read('position')).toBe(sign * 13800);
  });

  test('lets the motor drive away, and opens only past its hysteresis', () => {
    const m = slide();
    const inputAt = (target) => {
      m.ok(`MVP ABS, 0, ${sign * target}`);
      m.settle();
      return m.read(`${side}Switch`);
    };
    expect([12799, 12800, 12544, 12543, 12799].map(inputAt)).toEqual([0, 1, 1, 0, 0]);
  });

  test('when forced holds the motor, which resumes when it opens', () => {
    const m = testTwin();
    m.twin.set({ [`${side}Switch`]: 1 });
    m.ok(`ROR 0, ${sign * 100}`);
    m.ms(500);
    expect(m.read('position')).toBe(0);
    m.twin.set({ [`${side}Switch`]: 'auto' });
    m.ms(500);
    expect(m.read('speed')).toBe(sign * 100);
  });

  test('stops nothing within the tolerance of position 0', () => {
    const m = testTwin();
    m.twin.set({ [`${side}Switch`]: 1 });
    m.ok(`SAP 141, 0, 300; ROR 0, ${sign * 100}`);
    m.settle();
    expect(m.read('position')).toBe(sign * 301);
  });
});

test('the reference switch shares the left input, and so stops leftward motion only', () => {
  const m = testTwin({ switches: { referenceTurns: [1, 1.5] } });
  m.ok('MVP ABS, 0, 25600');
  m.settle();
  expect(m.ok('GAP 9, 0; MVP ABS, 0, 0; GAP 9, 0')).toBe(0);
  m.settle();
  expect([m.read('shaft'), m.ok('GAP 9, 0'), m.ok('GAP 11, 0')]).toEqual([1.5, 1, 1]);
});

test('with the cable off both switches read as triggered', () => {
  const m = testTwin();
  m.twin.set({ driverFaults: ['switchCableOff'] });
  expect(m.twin.signals()).toMatchObject({ leftSwitch: 1, rightSwitch: 1 });
});

describe('the deviation check', () => {
  test('stops the motor at the first step beyond the limit, and sets a flag that a read clears', () => {
    const m = testTwin({ hardStops: { rightTurns: 1 } });
    m.ok('SAP 212, 0, 100; MVP ABS, 0, 20000');
    m.settle();
    expect([m.read('position'), m.read('encoder'), m.ok('GAP 138, 0'), m.ok('GAP 207, 0'), m.ok('GAP 207, 0')]).toEqual(
      [12901, 12800, 2, 2, 0],
    );
    expect([m.twin.inspect().flags.deviation, ...m.codes()]).toEqual([true, 'deviation-stop']);
  });

  test('lets no motion start until position and encoder agree', () => {
    const m = testTwin();
    m.ok('SAP 212, 0, 100; SAP 209, 0, 500; ROR 0, 100');
    m.ms(100);
    expect(m.read('position')).toBe(0);
    m.ok('SAP 209, 0, 0; ROR 0, 100');
    m.ms(100);
    expect(m.read('speed')).toBe(100);
  });

  test.each([
    [49, 100_000],
    [48, 49],
  ])('with encoder steps of 50, a limit of %i ends a move at %i', (limit, position) => {
    const m = testTwin();
    m.ok(`SAP 212, 0, ${limit}; MVP ABS, 0, 100000`);
    m.settle();
    expect(m.read('position')).toBe(position);
  });

  test('trips on a prescaler that does not match', () => {
    const m = testTwin();
    m.ok('SAP 210, 0, 3200; SAP 212, 0, 1000; ROR 0, 500');
    m.settle();
    // From 1950 to 1999 the encoder reads 39 x 25 = 975.
    expect(m.read('position')).toBe(1976);
  });
});

describe('the shutdown input', () => {
  test.each([
    [0, 'low', false],
    [0, 'high', false],
    [1, 'high', true],
    [1, 'low', false],
    [2, 'low', true],
    [2, 'high', false],
  ])('with polarity %i, %s: %s', (polarity, level, acts) => {
    const m = testTwin();
    m.ok('ROR 0, 500');
    m.ms(100);
    m.twin.set({ shutdown: level });
    m.ok(`SGP 80, 0, ${polarity}`);
    expect([m.read('speed') === 0, m.read('current') === 0, m.twin.inspect().flags.shutdown]).toEqual([
      acts,
      acts,
      acts,
    ]);
    expect(m.ok('GIO 10, 0')).toBe(Number(level === 'high'));
  });

  test('keeps its flag set and the motor at rest while it acts, and starts nothing when it ends', () => {
    const m = testTwin();
    expect(m.run('SGP 80, 0, 1; MVP ABS, 0, 500; CLE ESD; JC ESD, Set; STOP; Set: SIO 0, 2, 1').out0).toBe(1);
    m.twin.set({ shutdown: 'low' });
    m.ms(500);
    expect(m.read('position')).toBe(0);
  });
});
