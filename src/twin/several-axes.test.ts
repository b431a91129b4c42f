// Several axes behind one interpreter. At the factory settings an axis makes 30517.6 microsteps a second, and its two
// ramps together add 65.5 ms to a move.
import { describe, expect, test } from 'vitest';
import { testTwin } from '../../test/support/twin.js';

const six = (rig = {}) => {
  const m = testTwin(rig, { module: '6110' });
  return { ...m, each: (command) => [0, 1, 2, 3, 4, 5].map((motor) => m.ok(`${command}, ${motor}`)) };
};
const secondsFor = (steps) => steps / 30_517.578 + 0.065_536;

/** When each axis arrives, in seconds from now. */
function arrivals({ twin }, axes) {
  const [start, times] = [twin.nowUs, new Map()];
  const signals = axes.map((axis) => `axis${axis}.positionReached`);
  const visit = () => {
    for (const signal of signals) if (twin.read(signal) && !times.has(signal)) times.set(signal, twin.nowUs);
  };
  twin.advance(60e6, { signals, visit });
  return signals.map((signal) => (times.get(signal) - start) / 1e6);
}

test('each axis has its own motion, parameters, coordinates and stored values', () => {
  const { twin, ok, settle, each } = six();
  ok('SAP 4, 1, 300; STAP 4, 1; SCO 1, 5, -700; SCO 1, 2, 8; SCO 1, 255, 0; MVP ABS, 1, 5000; MVP COORD, 5, 1');
  settle();
  expect(each('GAP 1')).toEqual([0, 5000, 0, 0, 0, -700]);
  expect([twin.signals()['axis5.position'], twin.read('axis1.shaft')]).toEqual([-700, 5000 / 51_200]);
  twin.powerCycle();
  ok('GCO 1, 255');
  expect(each('GAP 4')).toEqual([1000, 300, 1000, 1000, 1000, 1000]);
  expect(each('GCO 1')).toEqual([0, 0, 8, 0, 0, -700]);
});

test('WAIT is for the axis that it names, and each axis has its own interrupts', () => {
  const { run } = six({ axes: { 4: { switches: { rightTurns: 0.1 } } } });
  const signals = run(`VECT 8, Done; VECT 36, Hit; VECT 3, Wrong; SGP 36, 3, 1; EI 8; EI 36; EI 3; EI 255
    MVP ABS, 5, 1000; MVP ABS, 1, 9000; ROR 4, 1000; WAIT POS, 1, 0; GAP 1, 1; AGP 1, 2; MST 4; STOP
    Done: GAP 1, 5; AGP 2, 2; RETI; Hit: GAP 1, 4; AGP 3, 2; RETI; Wrong: SGP 4, 2, 1; RETI`);
  expect([signals.var1, signals.var2, signals.var3, signals.var4]).toEqual([9000, 1000, 5120, undefined]);
});

test('a heartbeat that runs out stops every axis, and so does the shutdown input of the TMCM-351', () => {
  const { ok, ms, twin } = six();
  ok('ROR 0, 100; ROL 5, 100; SGP 68, 0, 50');
  ms(200);
  expect([twin.read('speed'), twin.read('axis5.speed')]).toEqual([0, 0]);
  const other = testTwin({}, { module: '351' });
  other.ok('SGP 80, 0, 2; ROR 0, 100; ROL 2, 100');
  other.ms(200);
  other.twin.set({ shutdown: 'low' });
  expect([other.read('speed'), other.read('axis2.speed')]).toEqual([0, 0]);
});

describe('MVP COORD', () => {
  const COORDINATES = 'SCO 1, 0, 80000; SCO 1, 1, -20000; SCO 1, 3, 40000; SCO 1, 5, 500';

  test('with $80 starts the axes of the mask, each at its own speed', () => {
    const m = six();
    m.ok(`${COORDINATES}; MVP COORD, $8B, 1`);
    const times = arrivals(m, [0, 1, 3]);
    for (const [index, steps] of [80_000, 20_000, 40_000].entries())
      expect(times[index]).toBeCloseTo(secondsFor(steps), 2);
    expect(m.each('GAP 1')).toEqual([80_000, -20_000, 0, 40_000, 0, 0]);
  });

  test('with $40 has three axes arrive together, and leaves their settings for the next move', () => {
    const m = six();
    m.ok(`${COORDINATES}; MVP COORD, $6B, 1`);
    expect(m.each('GAP 4')).toEqual(Array(6).fill(1000));
    for (const seconds of arrivals(m, [0, 1, 3])) expect(seconds).toBeCloseTo(secondsFor(80_000), 2);
    expect([m.each('GAP 1'), m.codes()]).toEqual([[80_000, -20_000, 0, 40_000, 0, 0], []]);
    m.ok('MVP ABS, 1, 0');
    expect(arrivals(m, [1])[0]).toBeCloseTo(secondsFor(20_000), 2);
  });

  test('ignores the bits of absent axes, and takes no mask on a module with one axis', () => {
    const { ok } = testTwin({}, { module: '3110' });
    expect(ok('SCO 1, 2, 99; MVP COORD, $BC, 1; GAP 0, 2')).toBe(99);
    expect(['1180', '1140'].map((module) => testTwin({}, { module }).status('MVP COORD, $81, 1'))).toEqual([4, 4]);
  });
});

test('a group takes motion commands together, but not MVP COORD', () => {
  const { ok, each, settle } = six();
  ok('SAP 213, 1, 7; SAP 213, 4, 7; SAP 213, 5, 8; ROL 4, 60');
  expect(each('GAP 2')).toEqual([0, -60, 0, 0, -60, 0]);
  ok('MST 1; MVP ABS, 1, 300; MVP ABS, 0, 5');
  settle();
  ok('SCO 1, 4, 900; MVP COORD, 4, 1');
  settle();
  expect(each('GAP 1')).toEqual([5, 300, 0, 0, 900, 0]);
  expect([ok('RFS START, 1; RFS STATUS, 4') > 0, ok('RFS STOP, 4; RFS STATUS, 1')]).toEqual([true, 0]);
});

describe('command 138', () => {
  const ORIGIN = { port: 'usb', client: 1 };
  function masksAfter(module, commands) {
    const { twin, send, ms } = testTwin({}, { module });
    const masks = [];
    twin.interfaces.onTargetReached = (_origin, mask) => masks.push(mask);
    for (const batch of commands) {
      for (const command of batch.split('; ')) send(command, ORIGIN);
      ms(1000);
    }
    return masks;
  }
  const MOVES = 'MVP REL, 0, 900; MVP REL, 1, 500; MVP REL, 2, 100';

  // biome-ignore format: a table
  test.each([
    ['3110', [`RAW 138, 1, 0, 5; ${MOVES}`, 'MVP REL, 2, 5'], [4, 1, 4]],
    ['3110', ['RAW 138, 0, 0, 2; MVP REL, 1, 5', 'MVP REL, 1, 5'], [2]],
    ['3110', ['RAW 138, 1, 0, 7', `RAW 138, 1, 0, 0; ${MOVES}`], []],
    ['351', [`${MOVES}; RAW 138, 0, 0, 5`], [5]],
  ])('on the %s after %j reports the masks %j', (module, commands, masks) => {
    expect(masksAfter(module, commands)).toEqual(masks);
  });
});

describe('switches', () => {
  const AT_LEFT = { startTurns: -2, switches: { leftTurns: -1, rightTurns: 1 } };

  // biome-ignore format: a table
  test.each([
    ['normallyClosed', 0, [0, 1]], ['normallyClosed', 1, [1, 0]], ['normallyOpen', 0, [1, 0]], ['normallyOpen', 1, [0, 1]],
  ])('wired %s with polarity %d read right and left as %j', (wiring, polarity, levels) => {
    const { ok } = testTwin({ ...AT_LEFT, switches: { ...AT_LEFT.switches, wiring } }, { module: '3110' });
    ok(`SGP 79, 0, ${polarity}`);
    expect([ok('GAP 10, 0'), ok('GAP 11, 0')]).toEqual(levels);
  });

  test('a polarity bit blocks those of its three axes that have no switches, until it is cleared', () => {
    const { ok, ms, each } = six();
    ok('SGP 79, 0, 2; MVP ABS, 2, 100; MVP ABS, 3, 100');
    ms(500);
    expect([each('GAP 10'), each('GAP 1')]).toEqual([
      [0, 0, 0, 1, 1, 1],
      [0, 0, 100, 0, 0, 0],
    ]);
    ok('SGP 79, 0, 0');
    ms(500);
    expect(ok('GAP 1, 3')).toBe(100);
  });

  test('a home switch is also an input, with its interrupt', () => {
    const { run, ok } = six({ axes: { 3: { switches: { homeTurns: [0.5, 2] } } } });
    const { var0 } = run(`VECT 44, Home; SGP 44, 3, 1; EI 44; EI 255; MVP ABS, 3, 51200; WAIT POS, 3, 0; STOP
      Home: GAP 1, 3; AGP 0, 2; RETI`);
    expect(var0 - 25_600).toBeGreaterThanOrEqual(0);
    expect(var0 - 25_600).toBeLessThan(10);
    expect([ok('GIO 255, 0'), ok('GAP 9, 3'), ok('GAP 9, 2'), ok('GAP 11, 3')]).toEqual([1 << 5, 1, 0, 0]);
  });

  test('the limit switches of the TMCM-1140 are IN_1 and IN_2', () => {
    const { ok, twin } = testTwin(AT_LEFT, { module: '1140' });
    twin.set({ in2: 4095 });
    expect([ok('GIO 255, 0'), ok('GAP 10, 0'), ok('GAP 11, 0')]).toEqual([0b110, 1, 1]);
  });

  test('reversing the shaft leaves the counter alone', () => {
    const { ok, settle, read } = six();
    ok('SGP 90, 0, 1; MVP ABS, 2, 25600; MVP ABS, 3, 25600');
    settle();
    expect(['axis2.position', 'axis2.shaft', 'axis3.shaft'].map(read)).toEqual([25_600, -0.5, 0.5]);
  });
});

describe('a reference search', () => {
  const LIMITS = { leftTurns: -3, rightTurns: 4 };
  const [HOME_LEFT, HOME_RIGHT] = [{ homeTurns: [-1.2, -1] }, { homeTurns: [2, 2.4] }];

  // biome-ignore format: a table
  test.each([
    [1, LIMITS, -3, 0],
    [2, LIMITS, -3, 7],
    [3, { rightTurns: 4, referenceTurns: [-2, -1] }, -1.5, 5.5],
    [4, { referenceTurns: [-2, -1] }, -1.5, 0],
    [5, { ...LIMITS, ...HOME_LEFT }, -1.1, 0],
    [5, { ...LIMITS, ...HOME_RIGHT }, 2.2, 0],
    [5, { ...LIMITS, homeTurns: [-0.1, 0.3] }, 0.1, 0],
    [6, { ...LIMITS, ...HOME_LEFT }, -1.1, 0],
    [7, { leftTurns: -0.5, ...HOME_LEFT }, -1.1, 0],
    [8, { rightTurns: 0.5, ...HOME_RIGHT }, 2.2, 0],
    [65, LIMITS, 4, 0],
    [66, LIMITS, 4, 7],
    [67, { leftTurns: -3, rightReferenceTurns: [1, 2] }, 1.5, 4.5],
    [68, { rightReferenceTurns: [1, 2] }, 1.5, 0],
    [135, { ...HOME_LEFT, wiring: 'normallyOpen' }, -1.1, 0],
    [136, { ...HOME_RIGHT, wiring: 'normallyOpen' }, 2.2, 0],
  ])('in mode %d with %j ends at %d turns', (mode, switches, turns, distance) => {
    const { ok, settle, read, codes } = six({ axes: { 4: { switches } } });
    ok(`SAP 193, 4, ${mode}; RFS START, 4; RFS START, 4; RFS STOP, 1`);
    settle();
    expect([ok('RFS STATUS, 4'), ok('GAP 1, 4'), codes()]).toEqual([0, 0, []]);
    expect(read('axis4.shaft')).toBeCloseTo(turns, 3);
    expect(ok('GAP 197, 4') / 51_200).toBeCloseTo(turns, 3);
    expect(ok('GAP 196, 4') / 51_200).toBeCloseTo(distance, 3);
  });

  test('in mode 5 with no home switch is held at the second limit switch, and stays active', () => {
    const { ok, ms, read, codes } = six({ switches: LIMITS });
    ok('SAP 193, 0, 5; RFS START, 0');
    ms(100_000);
    expect([ok('RFS STATUS, 0') > 0, read('speed'), codes().includes('missing-switch')]).toEqual([true, 0, true]);
    expect(read('shaft')).toBeCloseTo(4, 3);
  });
});
