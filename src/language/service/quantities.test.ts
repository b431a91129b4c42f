// With the factory settings a turn is 200 x 64 = 12800 microsteps. One unit of speed is 16 MHz / 65536 / 8 = 30.52
// microsteps a second, or 0.14305 rpm. One unit of acceleration is 15.26 units of speed a second, or 2.1828 rpm/s.
import { describe, expect, test } from 'vitest';
import { TMCM_1180 } from '../../profile/tmcm-1180.js';
import { TMCM_6110 } from '../../profile/tmcm-6110.js';
import { InputError } from '../../text/input-error.js';
import { assemble } from '../assemble.js';
import { lint } from '../lint/lint.js';
import { parseCommand } from '../parse-command.js';
import { explainQuantities, quantityFixes, withInternalUnits } from './quantities.js';

describe('a direct command', () => {
  const scale = { pulseDivisor: 3, rampDivisor: 7, microstepResolution: 6, leadMm: 5 };
  const converted = (text, own = scale) => withInternalUnits(TMCM_1180, text, new Map([['Top', 4]]), () => own);

  test.each([
    ['MVP REL, 0, 5mm', 'MVP REL, 0, 12800'],
    ['MVP REL, 0, -2.5 mm // back', 'MVP REL, 0, -6400 // back'],
    ['MVP ABS, 0, 90°', 'MVP ABS, 0, 3200'],
    ['MVP ABS, 0, 100µm', 'MVP ABS, 0, 256'],
    ['SCO 1, 0, 2rev', 'SCO 1, 0, 25600'],
    ['ROR 0, 120rpm', 'ROR 0, 839'],
    ['SAP Top, 0, 10mm/s', 'SAP Top, 0, 839'],
    ['SAP 5, 0, 600rpm/s', 'SAP 5, 0, 275'],
    ['SAP 5, 0, 50mm/s2', 'SAP 5, 0, 275'],
    ['SAP 5, 0, 50 mm/s²', 'SAP 5, 0, 275'],
    ['SAP 5, 0, 50mm/s^2', 'SAP 5, 0, 275'],
    // 2 A lies between 11 and 12 levels of 5.5 A / 32. The eleventh is number 10.
    ['SAP 6, 0, 2A', 'SAP 6, 0, 80'],
    ['SAP 214, 0, 1.5s', 'SAP 214, 0, 150'],
    ['SGP 0, 3, 2s', 'SGP 0, 3, 2000'],
    ['SAP 6, 0, $2A', 'SAP 6, 0, $2A'],
    ['nonsense', 'nonsense'],
  ])('%s is %s', (text, expected) => {
    expect(converted(text)).toBe(expected);
  });

  test.each([
    ['MVP REL, 0, 5rpm', /wrong unit.*mm, rev or deg/],
    ['MVP COORD, 0, 5mm', /has no unit/],
    ['SGP 1, 2, 5mm', /has no unit/],
    ['ROR 0, 600rpm', /would be 4194.*lower the pulse divisor/],
    ['ROR 0, 0.01rpm', /would be 0/],
    ['SAP 6, 0, 9A', /outside the currents/],
    ['WAIT TICKS, 0, 15ms', /multiple of 10 ms/],
    ['WAIT TICKS, 0, -10ms', /outside the range/],
    ['MVP REL, 3, 1rev', /not known/],
    ['MVP REL, 0, 2*5mm', /not a number/],
    ['MVP REL, 0, 1 2mm', /comma is missing/],
    ['MVP REL, 5mm', /not a number/],
  ])('%s is refused', (text, message) => {
    expect(() => parseCommand(converted(text))).toThrow(InputError);
    expect(() => parseCommand(converted(text))).toThrow(message);
  });

  test('needs a lead for millimetres, and a scale for all but a time', () => {
    expect(() => converted('MVP REL, 0, 5mm', { ...scale, leadMm: undefined })).toThrow(/lead/);
    expect(() => converted('ROR 0, 5rpm', null)).toThrow(/not known/);
    expect(converted('SAP 214, 0, 1s', null)).toBe('SAP 214, 0, 100');
  });
});

describe('a program', () => {
  const told = (source, leadOf = () => 5, profile = TMCM_1180) => {
    const assembly = assemble(source, { module: profile.name });
    return explainQuantities(profile, assembly, lint(assembly), leadOf).map(
      ({ message, help }) => `${message}; ${help}`,
    );
  };
  const fixed = (source) => quantityFixes(TMCM_1180, assemble(source), () => 5).map((fix) => fix.fixed);

  test.each([
    ['MVP REL, 0, 5mm', /plain number.*: 5mm is 12800 microsteps here; .*64 microsteps \(assumed\)/],
    ['SAP 140, 0, 4\nGo: MVP REL, 0, 5 mm', /5mm is 3200 microsteps here/],
    ['SAP 4, 0, 120rpm\nSAP 5, 0, 600rpm/s\nSAP 154, 0, 2', /120rpm is about 419 here/],
    ['WAIT TICKS, 0, 1.5s', /1.5s is 150 ticks here/],
    ['Step = 5mm\nMVP REL, 0, Step\nCOMP Step\nMVP REL, 0, -Step', /5mm is 12800 microsteps here/],
    ['T = 1s\nWAIT TICKS, 0, T\nSGP 0, 3, T', /100 ticks in one place, and 1000 in another/],
    ['Step = 5mm', /plain number, with no unit; write it in/],
    ['SAP 140, 0, 4\nL: MVP REL, 0, 5mm\nSAP 140, 0, 5\nJA L', /no unit; .*resolution, which this program changes/],
  ])('%j', (source, expected) => {
    expect(told(source)[0]).toMatch(expected);
  });

  test('uses the lead and the settings of the axis that moves', () => {
    const source = 'SAP 140, 0, 8\nSAP 140, 2, 3\nMVP ABS, 2, 1mm\nMVP ABS, 0, 1mm';
    const [known, unknown] = told(source, (axis) => (axis === 2 ? 4 : undefined), TMCM_6110);
    expect(known).toMatch(/1mm is 400 microsteps/);
    expect(unknown).toMatch(/the lead is needed/);
  });

  test('the assembler alone names the numbers that need no rig', () => {
    const { ok, diagnostics } = assemble('MVP ABS, 0, 2rev');
    expect([ok, diagnostics[0].message]).toEqual([false, expect.stringContaining('2rev is 25600 microsteps here')]);
  });

  test('the fix keeps the quantity, and any comment', () => {
    expect(fixed('A: MVP REL, 0, 5mm\nROR 0, 120rpm // feed\nWAIT TICKS, 0, 1s // lint-ignore\nCOMP 1mm')).toEqual([
      'A: MVP REL, 0, 12800  // 5mm',
      'ROR 0, 839 // 120rpm: feed',
      'WAIT TICKS, 0, 100 // 1s // lint-ignore',
    ]);
  });
});
