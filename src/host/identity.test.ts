// Physical units on a module that we do not know, and the care of one that is in download mode.
import { describe, expect, it } from 'vitest';
import { onTwin } from '../../test/support/host.js';
import { assemble } from '../language/assemble.js';
import { TMCM_1180 } from '../profile/tmcm-1180.js';
import { InputError } from '../text/input-error.js';
import { parseValue } from './typed-values.js';

const sibling = () =>
  onTwin({ after: (text, answer) => (text === 'RAW 136, 0, 0, 0' ? { ...answer, text: '1160V142' } : undefined) });

describe('on a module that we do not know', () => {
  it.each([
    (module) => module.set('maxCurrent', { amperes: 2 }),
    (module) => module.get('maxCurrent', { unit: 'amperes' }),
    (module) => module.set('maxAcceleration', { rpmPerSecond: 100 }),
    (module) => module.rotate({ rpm: 60 }),
    (module) => module.moveTo({ turns: 1 }),
    (module) => parseValue(module.session(), TMCM_1180.parameter('powerDownDelay'), '2s'),
  ])('%s is refused before anything is written', async (call) => {
    const { module, executed } = sibling();
    await expect(call(module)).rejects.toThrow(/says that it is a 1160V142.*Use internal units/);
    expect(executed.filter((text) => !/^RAW 13[56],/.test(text))).toEqual([]);
  });

  it('internal units work', async () => {
    const { module } = sibling();
    await module.set('maxCurrent', 80);
    expect([await module.moveTo(500), await module.scale()]).toEqual([500, undefined]);
  });
});

describe('a typed value', () => {
  const parse = (name, text, leadMm) => parseValue(onTwin().module.session(), TMCM_1180.parameter(name), text, leadMm);

  // With a lead of 5 mm, 10 mm/s is 120 rpm and 50 mm/s² is 600 rpm/s. One unit of acceleration is 2.183 rpm/s.
  it.each([
    ['targetPosition', '-2.5mm', -6400],
    ['targetPosition', '1in', 65024],
    ['targetPosition', '1rev', 12800],
    ['maxPositioningSpeed', '10 mm/s', 839],
    ['maxPositioningSpeed', '600mm/min', 839],
    ...['50mm/s2', '50mm/s^2', '50 mm/s²', '0.05m/s2', '10rev/s2', '600rpm/s'].map((text) => [
      'maxAcceleration',
      text,
      275,
    ]),
  ])('with a lead, %s %s is %i', async (name, text, value) => {
    expect(await parse(name, text, 5)).toBe(value);
  });

  it('in millimetres needs the lead, and is refused in millimetres', async () => {
    await expect(parse('targetPosition', '5mm')).rejects.toThrow('5 mm needs the lead (the travel for one turn)');
    await expect(parse('maxPositioningSpeed', '30mm/s', 5)).rejects.toThrow('from 0 to 24.4 mm/s, not 30');
    await expect(parse('maxPositioningSpeed', '30mm', 5)).rejects.toThrow('the wrong unit');
  });

  // 2 A lies between level 10 (1.89 A) and 11. One unit of speed is 0.143 rpm, and a tick is 10 ms.
  it.each([
    ['maxCurrent', '2A', 80],
    ['maxCurrent', ' 2 ', 2],
    ['maxPositioningSpeed', '120 rpm', 839],
    ['targetPosition', '-0.5rev', -6400],
    ['powerDownDelay', '1.5s', 150],
    ['stallGuardThreshold', '\u22123', -3],
  ])('for %s, %j is %i', async (name, text, value) => expect(await parse(name, text)).toBe(value));

  it.each([
    ['maxCurrent', '120rpm'],
    ['maxCurrent', '2.5'],
    ['maxCurrent', '2,5A'],
    ['maxCurrent', ''],
    ['maxCurrent', '300'],
    ['stallGuardThreshold', '3A'],
    ['powerDownDelay', '15ms'],
  ])('for %s, %j is refused', (name, text) => expect(parse(name, text)).rejects.toThrow(InputError));
});

describe('a module in download mode', () => {
  const PROGRAM = assemble('ROR 0, 500');

  it.each([
    (module) => module.get('maxCurrent'),
    (module) => module.programStatus(),
    (module) => module.getInput(0),
    (module) => module.moveTo(5),
    (module) => module.home(),
    (module) => module.setPosition(5),
  ])('stores nothing of %s, however often it is called', async (call) => {
    const { module, twin, poke } = onTwin();
    twin.load(PROGRAM);
    poke('RAW 132, 0, 0, 0');
    for (const _ of [1, 2]) await expect(call(module)).rejects.toThrow('is in download mode');
    expect(twin.eeprom().program).toEqual(PROGRAM.instructions);
    await module.stop();
    expect(await module.get('maxCurrent')).toBe(128);
  });

  it('stores what is sent as it is', async () => {
    const { poke, send } = onTwin();
    poke('RAW 132, 0, 0, 0');
    expect((await send('GAP 1, 0')).status).toBe(101);
  });
});
