// Factory current is level 16: 2.92 A, and 7 Nm x 17 / 32 = 3.72 Nm.
import { describe, expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const STEPS_PER_POLE = 4 * 64;

function turning(rig, setup = 'SAP 4, 0, 1000') {
  const m = testTwin(rig);
  m.ok(`${setup}; ROR 0, 500`);
  m.ms(200);
  return m;
}

describe('torque', () => {
  test.each([
    [3.6, 128, 2],
    [3.75, 128, 0],
    [6.9, 255, 2],
    [7.1, 255, 0],
  ])('against %f Nm at current %i, two turns of steps make %i of the shaft', (torqueNm, current, turns) => {
    const m = testTwin({ load: { torqueNm } });
    m.ok(`SAP 6, 0, ${current}; SAP 5, 0, 100; MVP ABS, 0, 25600`);
    m.settle();
    expect([m.read('position'), m.read('shaft'), m.read('encoder')]).toEqual([25600, turns, turns * 12800]);
    expect(m.codes()).toEqual(turns ? [] : ['lost-steps']);
  });

  test.each([
    [48, 864],
    [24, 432],
  ])('at %i V a load of 2 Nm stalls the shaft at %i rpm', (supplyVolts, rpm) => {
    const m = testTwin({ supplyVolts, load: { torqueNm: 2 } });
    m.ok('SAP 154, 0, 0; SAP 5, 0, 1; ROR 0, 2000');
    let top = 0;
    m.twin.advance(200e6, { signals: ['rpm'], visit: () => (top = Math.max(top, m.read('rpm'))) });
    expect(top / rpm).toBeCloseTo(1, 2);
    expect([m.read('rpm'), m.read('speed'), m.read('stallGuard')]).toEqual([0, 2000, 0]);
  });

  test.each([
    [0.015, []],
    [0.017, ['lost-steps']],
  ])('at 228.6 rad/s², an inertia of %f kg m² gives %j', (inertiaKgm2, codes) => {
    const m = testTwin({ load: { inertiaKgm2 } });
    m.ok('MVP ABS, 0, 25600');
    m.settle();
    expect(m.codes()).toEqual(codes);
  });

  test('a stalled shaft follows again only below 60 rpm, a whole number of poles behind', () => {
    const m = turning({});
    m.twin.set({ torqueNm: 5 });
    m.ms(100);
    m.twin.set({ torqueNm: 0 });
    m.ms(100);
    expect(m.twin.inspect().axes[0].stalled).toBe(true);
    m.ok('ROR 0, 400');
    m.ms(100);
    expect(m.read('rpm')).toBeCloseTo(57.22, 2);
    const lost = m.read('position') - Math.round(m.read('shaft') * 12800);
    expect([lost % STEPS_PER_POLE, m.twin.inspect().axes[0].lostSteps]).toEqual([0, lost]);
    expect(Math.abs(lost - 0.2 * 15259)).toBeLessThan(STEPS_PER_POLE);
  });

  test.each([1, -1])('a hard stop holds the shaft, which leaves it when the steps lead away (%i)', (sign) => {
    const m = testTwin({ hardStops: { leftTurns: -1, rightTurns: 1 } });
    m.start(`MVP ABS, 0, ${sign * 20000}; WAIT POS, 0, 0`);
    m.settle();
    expect(m.read('shaft')).toBe(sign);
    expect(m.twin.diagnostics).toMatchObject([
      { code: 'lost-steps', line: 1, count: 1, message: expect.stringContaining('hard stop') },
    ]);
    m.ok('MVP ABS, 0, 0');
    m.settle();
    expect(m.read('shaft')).toBe((-sign * 28 * STEPS_PER_POLE) / 12800);
  });

  test('touching a stop by less than two full steps loses nothing', () => {
    const m = testTwin({ hardStops: { rightTurns: 1 } });
    m.run('MVP ABS, 0, 12928; WAIT POS, 0, 0; MVP ABS, 0, 0');
    expect([m.read('shaft'), ...m.codes()]).toEqual([0]);
  });

  test.each([
    [{ supplyVolts: 0 }, 0, 'supply'],
    [{ temperatureCelsius: 150 }, 6, 'too hot'],
    [{ driverFaults: ['overtemperature'] }, 2, 'too hot'],
    [{ driverFaults: ['shortA'] }, 8, 'shorted'],
    [{ driverFaults: ['shortB'] }, 16, 'shorted'],
    [{ driverFaults: ['openLoadA'] }, 32, 'open'],
    [{ driverFaults: ['openLoadB'] }, 64, 'open'],
  ])('with %j the counter runs and the shaft does not', (change, flags, cause) => {
    const m = testTwin();
    m.twin.set(change);
    expect(m.ok('GAP 208, 0')).toBe(128 + flags);
    m.run('MVP ABS, 0, 5000');
    expect([m.read('position'), m.read('shaft')]).toEqual([5000, 0]);
    expect(m.twin.diagnostics[0].message).toContain(cause);
  });

  test('a temperature warning, or a short with its protection off, stops nothing', () => {
    const m = turning({}, 'SAP 177, 0, 1');
    m.twin.set({ temperatureCelsius: 100, driverFaults: ['shortA'] });
    expect([m.ok('GAP 208, 0'), m.twin.inspect().axes[0].stalled]).toEqual([4, false]);
  });
});

describe('current', () => {
  test.each([
    [0, 0.17],
    [8, 0.34],
    [64, 1.55],
    [128, 2.92],
    [255, 5.5],
  ])('setting %i is %f A', (setting, amperes) => {
    expect(turning({}, `SAP 6, 0, ${setting}`).read('current')).toBeCloseTo(amperes, 2);
  });

  test('standby after power-up and after the delay, then freewheeling, then run again', () => {
    const m = testTwin();
    const levels = [m.ok('SAP 204, 0, 300; GAP 180, 0'), m.ok('MVP ABS, 0, 100; GAP 180, 0')];
    m.settle();
    for (const ms of [1999.999, 0.001, 999.999]) {
      m.ms(ms);
      levels.push(m.ok('GAP 180, 0'));
    }
    expect([...levels, m.read('current')]).toEqual([1, 16, 16, 1, 1, 0.34375]);
    m.ms(0.001);
    expect(m.read('current')).toBe(0);
    m.run('MVP ABS, 0, 12800');
    expect(m.read('shaft')).toBe(1);
  });

  test('a motor that a switch holds short of its target is not standing', () => {
    const m = testTwin({ switches: { rightTurns: 0.1 } });
    m.run('MVP ABS, 0, 5000');
    m.ms(10_000);
    expect(m.ok('GAP 180, 0')).toBe(16);
  });

  test('the slow current applies below the threshold speed, and the boost while ramping', () => {
    const m = testTwin();
    m.ok('SAP 182, 0, 500; SAP 183, 0, 64; SAP 200, 0, 200; ROR 0, 1000');
    const levelAfter = (ms) => m.ms(ms) && m.ok('GAP 180, 0');
    expect([32.767, 0.002, 100].map(levelAfter)).toEqual([8, 25, 16]);
  });

  test('a chopper off time of 0 turns the power stage off', () => {
    expect(turning({}, 'SAP 167, 0, 0').twin.signals()).toMatchObject({ current: 0, shaft: 0 });
  });

  test('standstill is flagged 65.5 ms after the last step', () => {
    const m = testTwin();
    m.ok('MVP ABS, 0, 10');
    m.settle();
    expect([65.5, 0.1].map((ms) => m.ms(ms) && m.ok('GAP 208, 0'))).toEqual([0, 128]);
  });
});

describe('stallGuard2', () => {
  test.each([
    [0, 0, 600],
    [3.5, 0, 300],
    [3.5, 5, 350],
    [3.5, -40, 0],
    [0, 63, 1023],
  ])('with %f of 7 Nm and threshold %i it reads %i', (torqueNm, threshold, reading) => {
    const m = turning({ load: { torqueNm } }, `SAP 6, 0, 255; SAP 174, 0, ${threshold}`);
    expect([m.ok('GAP 206, 0'), m.ok('GAP 208, 0')]).toEqual([reading, Number(reading === 0)]);
  });

  test.each([
    [0, 64],
    [1, 256],
  ])('stop on stall, with filter %i, stops at the next reading, %i steps into a hard stop', (filter, steps) => {
    const m = turning({ hardStops: { rightTurns: 1 } }, `SAP 181, 0, 499; SAP 173, 0, ${filter}`);
    m.settle();
    expect([m.read('position'), m.read('shaft'), m.ok('GAP 138, 0'), m.ok('GAP 2, 0')]).toEqual([
      12800 + steps,
      1,
      2,
      0,
    ]);
    expect([m.ok('GAP 207, 0'), m.ok('GAP 207, 0')]).toEqual([1, 0]);
    m.run('MVP REL, 0, -1280');
    expect([m.read('shaft'), ...m.codes()]).toEqual([filter ? 0.9 : 0.905, 'stall-stop']);
  });

  test('stop on stall does nothing at or below its speed', () => {
    const m = turning({ hardStops: { rightTurns: 1 } }, 'SAP 181, 0, 500');
    m.ms(5000);
    expect([m.read('speed'), ...m.codes()]).toEqual([500, 'lost-steps']);
  });

  test('too sensitive a threshold stops a free motor', () => {
    expect(turning({}, 'SAP 174, 0, -64; SAP 181, 0, 100').twin.signals()).toMatchObject({ speed: 0, position: 256 });
  });
});

describe('coolStep', () => {
  const SETUP = 'SAP 6, 0, 255; SAP 174, 0, 0; SAP 173, 0, 0; SAP 172, 0, 5; SAP 170, 0, 2';
  const levelAt = (m, position) => {
    m.twin.advance(60e6, { signals: ['position'], holds: () => m.read('position') < position });
    return m.ok('GAP 180, 0');
  };

  test.each([
    [0, 32],
    [1, 8],
    [2, 2],
    [3, 1],
  ])('down step %i takes a level off every %i readings', (setting, readings) => {
    const m = testTwin();
    m.ok(`${SETUP}; SAP 169, 0, ${setting}; ROR 0, 500`);
    expect([3 * readings * 64 - 1, 3 * readings * 64].map((position) => levelAt(m, position))).toEqual([29, 28]);
  });

  test.each([
    [0, 15],
    [1, 7],
  ])('minimum current %i ends at level %i', (setting, level) => {
    expect(levelAt(turning({}, `${SETUP}; SAP 168, 0, ${setting}`), 100_000)).toBe(level);
  });

  test('at a steady speed it goes down with no event, and a watch on the current still sees each step', () => {
    const m = testTwin();
    m.ok(`${SETUP}; SAP 169, 0, 0; SAP 168, 0, 0; ROR 0, 500`);
    m.ms(100);
    expect(m.twin.nextEventUs).toBeGreaterThan(3600e6);
    const firstSeenAt = new Map();
    const visit = () => firstSeenAt.has(m.read('axis.180')) || firstSeenAt.set(m.read('axis.180'), m.read('position'));
    m.twin.advance(10e6, { signals: ['current'], visit });
    // A level goes with every 32 full steps, from 31 down to 15.
    expect([...firstSeenAt].slice(1)).toEqual(Array.from({ length: 16 }, (_, at) => [30 - at, (at + 1) * 32 * 64]));
  });

  test('it settles where the reading falls below the upper threshold', () => {
    // 600 x (1 - 3 / T) < 256 takes T < 5.23 Nm, and level 22 gives 5.03.
    expect(levelAt(turning({ load: { torqueNm: 3 } }, SETUP), 100_000)).toBe(22);
  });

  test.each([
    [0, 16],
    [1, 17],
    [2, 19],
    [3, 23],
  ])('up step %i answers a low reading with level %i', (setting, level) => {
    const m = turning({}, `${SETUP}; SAP 171, 0, ${setting}`);
    levelAt(m, 64_000);
    m.twin.set({ torqueNm: 3.2 });
    expect([64_063, 64_064].map((position) => levelAt(m, position))).toEqual([15, level]);
  });

  test('it is off below its threshold speed, and each move starts at the run current', () => {
    expect(levelAt(turning({}, `${SETUP}; SAP 182, 0, 501; SAP 183, 0, 200`), 100_000)).toBe(25);
    const m = testTwin();
    m.run(`${SETUP}; MVP ABS, 0, 100000`);
    expect(m.ok('MVP ABS, 0, 0; GAP 180, 0')).toBe(31);
  });
});

describe('the encoder', () => {
  const after = (rig, commands) => {
    const m = testTwin(rig);
    m.run(commands);
    return m;
  };

  test('the built-in one has 256 steps of 50', () => {
    expect([49, 50, -1, 12800].map((target) => after({}, `MVP ABS, 0, ${target}`).read('encoder'))).toEqual([
      0, 50, -50, 12800,
    ]);
    expect(after({ startTurns: -0.25 }, 'MVP ABS, 0, 100').ok('GAP 215, 0')).toBe(194);
  });

  test.each([
    [8, 25600],
    [7, 12800],
    [5, 3200],
    [2, 400],
    [1, 200],
  ])('resolution %i matches prescaler %i', (resolution, prescaler) => {
    const turn = 200 << resolution;
    expect(
      after({}, `SAP 140, 0, ${resolution}; SAP 210, 0, ${prescaler}; SAP 4, 0, 20; MVP ABS, 0, ${turn}`).read(
        'encoder',
      ),
    ).toBe(turn);
  });

  test('an external one counts its own counts, from any value, and a new prescaler keeps the count', () => {
    const source =
      'SAP 210, 0, 512; SAP 209, 0, -7; MVP ABS, 0, 12800; WAIT POS, 0, 0; SAP 210, 0, 1024; MVP REL, 0, 6400';
    expect(after({ encoder: { counts: 4000 } }, source).read('encoder')).toBe(7993);
  });

  test.each([
    [16000, 6400],
    [-6400, -3200],
  ])('with 4 added to the prescaler it is cleared at its zero (%i)', (target, value) => {
    expect(after({ startTurns: 0.25 }, `SAP 210, 0, 6404; MVP ABS, 0, ${target}`).read('encoder')).toBe(value);
  });
});

describe('step/dir', () => {
  const pulsed = (setup, stepRate = -6400) => {
    const m = testTwin();
    m.ok(setup);
    m.twin.set({ stepRate });
    m.ms(1000);
    return m;
  };

  test('the counter ends its move on time while pulses turn the shaft the other way', () => {
    const m = pulsed('SAP 254, 0, 2; MVP ABS, 0, 20000');
    expect([m.read('position'), m.read('speed')]).toEqual([20_000, 0]);
  });

  test('pulses turn the shaft and the encoder, not the counter, and only in a step/dir mode', () => {
    expect(pulsed('SAP 254, 0, 2').twin.signals()).toMatchObject({
      shaft: -0.5,
      encoder: -6400,
      position: 0,
      rpm: -30,
    });
    expect(pulsed('SAP 254, 0, 2; SAP 161, 0, 1').read('shaft')).toBe(-1);
    expect(pulsed('SAP 254, 0, 0').read('shaft')).toBe(0);
    expect(pulsed('SAP 254, 0, 2; MVP ABS, 0, 500', 0).twin.signals()).toMatchObject({ shaft: 0, position: 500 });
  });

  test.each([
    [1, 2.92, 0.34],
    [2, 0.34, 0.34],
    [3, 2.92, 2.92],
    [4, 0.34, 0],
    [5, 2.92, 0],
  ])('mode %i rests at %f A, and at %f A with the enable input low', (mode, high, low) => {
    const m = pulsed(`SAP 254, 0, ${mode}`, 0);
    expect(m.read('current')).toBeCloseTo(high, 2);
    m.twin.set({ shutdown: 'low' });
    expect(m.read('current')).toBeCloseTo(low, 2);
  });
});

test('a long move costs no more events than a short one', () => {
  const eventsOf = (turns) => {
    const m = testTwin({
      switches: { leftTurns: -1, rightTurns: 1e5 },
      hardStops: { rightTurns: 2e5 },
      load: { torqueNm: 1 },
    });
    m.ok(`SAP 172, 0, 5; SAP 181, 0, 100; SAP 212, 0, 50; MVP ABS, 0, ${turns * 12800}`);
    let visits = 0;
    m.twin.runToRest(1e12, { signals: ['shaft'], visit: () => visits++ });
    expect(m.read('shaft')).toBe(turns);
    return visits;
  };
  expect(eventsOf(90_000)).toBe(eventsOf(20));
});
