// The host library on modules with several axes, and on one that it does not know.
import { describe, expect, test } from 'vitest';
import { failureOf, onTwin } from '../../test/support/host.js';

const on = (module, rig = {}, options = {}) => onTwin({ rig: { ...rig, module }, ...options });
const speedsOf = ({ poke }, count) => Array.from({ length: count }, (_, motor) => poke(`GAP 3, ${motor}`));

test('each axis moves, homes and converts by its own settings', async () => {
  const { module, twin, poke } = on('6110', { axes: { 5: { switches: { homeTurns: [-0.6, -0.4] } } } });
  await module.axis(2).set('microstepResolution', 4);
  expect(await Promise.all([module.moveTo({ turns: 0.5 }), module.axis(2).moveBy({ turns: -2 })])).toEqual([
    25_600, -6400,
  ]);
  await module.axis(5).set('referenceSearchMode', 7);
  await module.axis(5).home();
  // 0.55 A is half of the full 1.1 A: level 15 of 0 to 31, at 8 counts a level.
  await module.axis(5).set('maxCurrent', { amperes: 0.55 });
  expect([poke('GAP 6, 5'), poke('GAP 6, 0'), twin.read('axis2.shaft')]).toEqual([120, 128, -2]);
  expect(twin.read('axis5.shaft')).toBeCloseTo(-0.5, 3);
  expect(await module.identify()).toEqual({ module: 'TMCM-6110', axes: 6 });
});

test.each(['1110', '351'])('moveBy on the %s, whose reply is the distance, gives the target', async (name) => {
  const { module } = on(name);
  await module.axis(1).moveTo(500);
  expect(await module.axis(1).moveBy(70)).toBe(570);
});

test('a limit switch is named with its axis', async () => {
  const { module } = on('3110', { axes: { 1: { switches: { rightTurns: 0.1 } } } });
  const error = await failureOf(module.axis(1).moveTo({ turns: 1 }));
  expect(error.message).toMatch(/axis 1.*right limit switch/s);
});

test.each([
  ['3110', (module) => module.axis(3).moveTo(5), 'the TMCM-3110 has no axis 3; it has axes 0 to 2'],
  ['1180', (module) => module.axis(1).getCoordinate(1), 'the TMCM-1180 has no axis 1; it has only axis 0'],
  ['1140', (module) => module.setOutput(2, true), 'the TMCM-1140 has no output 2; it has 0, 1'],
  ['6110', (module) => module.getAnalogueInput(1), 'the TMCM-6110 has no analogue input 1; it has 0, 4'],
  ['6110', (module) => module.get('encoderPosition'), 'no parameter named "encoderPosition" on the TMCM-6110'],
  ['1110', (module) => module.axis(1).set('maxCurrent', 9), 'it only has step and direction outputs'],
  ['1110', (module) => module.axis(1).moveTo({ turns: 1 }), 'whose microsteps are not known'],
  ['351', (module) => module.set('microstepResolution', 8), '0 to 6'],
])('the %s refuses what it lacks, and nothing is written (%#)', async (name, call, message) => {
  const { module, executed } = on(name);
  expect((await failureOf(call(module))).message).toContain(message);
  expect(executed.filter((text) => !/^(RAW 13[56]|GAP)/.test(text))).toEqual([]);
});

test('a listener hears only of its own axis', async () => {
  const { module } = on('3110');
  const heard = [];
  const end = await module.axis(1).onTargetReached(() => heard.push(1));
  await module.axis(2).onTargetReached(() => heard.push(2));
  for (const axis of [0, 1, 2]) await module.axis(axis).moveBy(100);
  await end();
  for (const axis of [1, 2]) await module.axis(axis).moveBy(100);
  await module.sleep(50);
  expect(heard).toEqual([1, 2, 2]);
});

describe('the stop', () => {
  test.each([false, true])('covers every axis, whether the module was identified before or not (%s)', async (asked) => {
    const bench = on('6110');
    if (asked) await bench.module.identify();
    bench.poke('ROR 0, 900', 'MVP ABS, 2, 900000', 'RFS START, 3', 'ROL 5, 2000');
    await bench.module.sleep(300);
    bench.poke('SAP 5, 5, 0');
    await bench.module.stop();
    expect([speedsOf(bench, 6), bench.poke('RFS STATUS, 3'), bench.poke('GAP 5, 5')]).toEqual([Array(6).fill(0), 0, 0]);
  });

  test('names the axis that does not come to rest', async () => {
    const bench = on('3110', {}, { after: (text) => void (text === 'MST 2' && bench.poke('ROR 2, 500')) });
    bench.poke('ROR 2, 500');
    await bench.module.sleep(300);
    expect((await failureOf(bench.module.stop())).message).toContain('axis 2');
  });
});

test('a model that we do not know takes raw commands and the stop on every axis, but no physical units', async () => {
  const after = (text, answer) => (text === 'RAW 136, 0, 0, 0' ? { ...answer, text: '3214V111' } : undefined);
  const bench = on('3110', {}, { after });
  const { module, send } = bench;
  expect(await module.identify()).toEqual({ module: undefined, axes: 3 });
  expect((await send('ROR 2, 500')).status).toBe(100);
  expect(await module.axis(1).moveTo(300)).toBe(300);
  expect((await failureOf(module.axis(1).moveTo({ turns: 1 }))).message).toMatch(/3214V111.*Use internal units/);
  await module.stop();
  expect(speedsOf(bench, 3)).toEqual([0, 0, 0]);
});
