import { describe, expect, test } from 'vitest';
import { TMCM_1180 } from '../profile/tmcm-1180.js';
import { commandWarnings } from './command-warnings.js';

describe('the warnings for a typed command', () => {
  test.each([
    ['ROR 0, 3000', 'value-cut'],
    ['RAW 1, 0, 0, 3000', 'value-cut'],
    ['SAP 6, 0, 1000', 'value-cut'],
    ['MVP ABS, 0, 51.200', 'thousands-point'],
    ['MVP ABS, 0, 2.5', 'half-rounded'],
    ['SAP 5, 0, 0', 'zero-acceleration'],
    ['SAP 4, 0, 0', 'zero-speed'],
    ['SAP 194, 0, 0', 'zero-speed'],
    ['SAP 195, 0, 0', 'zero-speed'],
    ['GAP 17, 0', 'unknown-parameter'],
    ['SAP 8, 0, 1', 'read-only-parameter'],
    ['MST 1', 'unknown-motor'],
    ['SGP 66, 0, 3', 'lockout'],
    ['CALC DIV, 0', 'division-by-zero'],
  ])('%s: %s', (text, code) => {
    expect(commandWarnings(TMCM_1180, text).map((warning) => warning.code)).toEqual([code]);
  });

  // biome-ignore format: a list
  test.each([
    'ROR 0, 500', 'MST 0', 'MVP ABS, 0, 51200', 'SAP 1, 0, 100', 'SAP 0, 0, 100', 'SAP 5, 0, 1', 'RFS START, 0', 'EI 0',
    'VECT 0, 500', 'JA 500', 'RSUB', 'GAP 207, 0', 'RAW 137, 0, 0, 1234', 'RAW 132, 0, 0, 1.000', 'ROR 0', 'Hello', '', 'a\nb',
  ])('none for %j', (text) => {
    expect(commandWarnings(TMCM_1180, text)).toEqual([]);
  });

  test('use the constants, and name no place', () => {
    // 3000 - 4096 = -1096
    expect(commandWarnings(TMCM_1180, 'ROR 0, Feed', new Map([['feed', 3000]]))).toEqual([
      {
        code: 'value-cut',
        severity: 'warning',
        message: 'ROR speed 3000 is above 2047; the module wraps it to -1096 and turns left',
        help: expect.stringContaining('pulse divisor'),
      },
    ]);
  });
});
