// An axis with no firmware around it. The figures are worked out from the unit formulas of the manual.
import { expect, test } from 'vitest';
import { TMCM_1180 as profile } from '../../profile/tmcm-1180.js';
import { DiagnosticLog } from '../diagnostic-log.js';
import { initialWorld } from '../world.js';
import { Axis } from './axis.js';
import { mechanicsOf } from './mechanics.js';

function axisOn(rig = {}, stored = {}) {
  const clock = { nowUs: 0 };
  const log = new DiagnosticLog(clock, () => undefined);
  const events = [];
  const owner = {
    shutdown: false,
    onEvent: (event) => events.push(event),
    onSwitch: (input, level) => events.push(`${input} ${level}`),
    isShutdownActive: () => owner.shutdown,
    onLimitStop: () => {},
    onInputsDriven: () => {},
    isInputHigh: () => false,
    invertsLimitSwitches: () => false,
    reversesShaft: () => false,
    programUsesStallGuard: () => false,
  };
  const world = initialWorld(profile, rig);
  const axis = new Axis(
    { profile, axisProfile: profile.axis(0), clock, log, owner, mechanics: mechanicsOf(profile, rig), world },
    world,
  );
  axis.powerUp((spec) => stored[spec.name] ?? spec.default);
  const runUntil = (isDone) => {
    for (let updates = 0; !isDone(); updates++) {
      if (updates > 100) throw new Error('the axis does not get there');
      clock.nowUs = axis.schedule.nextUs;
      axis.update();
    }
  };
  const get = (name) => axis.read(profile.parameter(name));
  return { axis, clock, owner, events, runUntil, get, codes: () => log.list().map(({ code }) => code) };
}

test('a move takes its distance over its speed, plus one ramp, and tells its owner', () => {
  const { axis, clock, events, runUntil, get } = axisOn({}, { minSpeed: 0 });
  axis.moveTo(90_000);
  runUntil(() => events.length > 0);
  // Speed 1000 is 16 MHz x 1000 / 2^19 microsteps a second, and acceleration 1000 reaches it in 65.536 ms.
  expect(Math.abs(clock.nowUs - (1e6 * 90_000) / ((16e6 * 1000) / 2 ** 19) - 65_536)).toBeLessThanOrEqual(1);
  expect([get('actualPosition'), get('actualSpeed'), get('positionReached')]).toEqual([90_000, 0, 1]);
  expect(events).toEqual(['targetReached', 'mvpFinished']);
});

test('a limit switch stops it one turn along, and the target is kept', () => {
  const { axis, events, runUntil, get, codes } = axisOn({ switches: { rightTurns: 1 } });
  axis.moveTo(90_000);
  runUntil(() => events.length > 0);
  expect([get('actualPosition'), get('actualSpeed'), get('targetPosition')]).toEqual([12_800, 0, 90_000]);
  expect([events, codes()]).toEqual([['rightSwitch 1'], ['limit-stop']]);
});

test('a reference search finds the left switch, with the stored settings', () => {
  const { axis, events, runUntil, get } = axisOn({ switches: { leftTurns: -2 } }, { microstepResolution: 4 });
  axis.startSearch();
  runUntil(() => !axis.motion.search.active);
  expect(events).toEqual(['leftSwitch 1', 'leftSwitch 0', 'leftSwitch 1']);
  expect([get('actualPosition'), get('lastReferencePosition')]).toEqual([0, -2 * 200 * 16]);
});

test('a blocked shaft trips the deviation check', () => {
  const { axis, events, runUntil, get } = axisOn({ hardStops: { rightTurns: 0 } });
  axis.write(profile.parameter('maxEncoderDeviation'), 500);
  axis.rotate(100);
  runUntil(() => events.length > 0);
  expect([events, get('actualPosition'), get('extendedErrorFlags')]).toEqual([['deviation'], 501, 2]);
  expect(get('extendedErrorFlags')).toBe(0);
});

test('it asks its owner about the shutdown input', () => {
  const { axis, clock, owner, events, get } = axisOn();
  axis.rotate(100);
  clock.nowUs = 1000;
  owner.shutdown = true;
  axis.update();
  expect([get('actualSpeed'), axis.isMoving, events[0]]).toEqual([0, false, 'shutdown']);
});
