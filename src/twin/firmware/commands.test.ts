import { describe, expect, test } from 'vitest';
import { testTwin } from '../../../test/support/twin.js';

const numbers = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const accepted = (format, range = numbers(0, 255)) => range.filter((n) => testTwin().status(format(n)) === 100);

describe('axis parameters', () => {
  const READ_ONLY = [8, 9, 10, 11, 135, 196, 197, 206, 207, 208, 215];
  const ALL = [
    ...numbers(0, 13),
    130,
    135,
    138,
    140,
    141,
    149,
    153,
    154,
    ...numbers(160, 184),
    ...numbers(193, 197),
    200,
    204,
    ...numbers(206, 210),
    212,
    214,
    215,
    254,
  ];

  test('these exist, can be written, and can be stored', () => {
    expect(accepted((n) => `GAP ${n}, 0`)).toEqual(ALL);
    expect(accepted((n) => `SAP ${n}, 0, 1`)).toEqual(ALL.filter((n) => !READ_ONLY.includes(n)));
    const stored = [4, 5, 6, 7, 12, 13, 130, 138, 140, 149, 153, 154, 193, 194, 195, 200, 204, 210, 212, 214, 254];
    expect(accepted((n) => `STAP ${n}, 0`)).toEqual(stored);
    expect(accepted((n) => `RSAP ${n}, 0`)).toEqual(stored);
  });

  test('the factory values', () => {
    const m = testTwin();
    const notZero = Object.fromEntries(ALL.map((n) => [n, m.ok(`GAP ${n}, 0`)]).filter(([, value]) => value !== 0));
    // biome-ignore format: a table
    expect(notZero).toEqual({
      4: 1000, 5: 1000, 6: 128, 7: 8, 8: 1, 130: 1, 140: 6, 153: 7, 154: 3, 162: 2, 165: 2, 166: 3, 167: 5, 173: 1, 174: 5,
      175: 3, 176: 3, 179: 1, 180: 1, 193: 1, 194: 500, 195: 100, 208: 128, 210: 6400, 214: 200,
    });
  });

  test.each([
    [174, -64, -64, false],
    [165, -3, -3, false],
    [209, -2147483648, -2147483648, false],
    [6, 255, 255, false],
    [6, 1000, 232, true],
    [4, 2048, 0, true],
    [4, -1, 2047, true],
    [174, 64, -64, true],
    [140, 12, 12, true],
    [193, 7, 7, true],
    [214, 0, 0, true],
  ])('SAP %i with %i is echoed and reads back as %i', (number, value, held, told) => {
    const m = testTwin();
    expect([m.ok(`SAP ${number}, 0, ${value}`), m.ok(`GAP ${number}, 0`)]).toEqual([value, held]);
    expect(m.codes()).toEqual(told ? ['value-cut'] : []);
  });

  test('a value that means nothing acts as the nearest valid one', () => {
    const m = testTwin();
    m.ok('SAP 140, 0, 12; MVP ABS, 0, 51200');
    m.settle();
    expect(m.read('shaft')).toBe(1);
  });

  test('AAP writes the accumulator, and a write to the actual current is ignored', () => {
    expect(testTwin().ok('CALC LOAD, 77; AAP 4, 0; GAP 4, 0')).toBe(77);
    expect(testTwin().ok('SAP 180, 0, 20; GAP 180, 0')).toBe(1);
  });
});

describe('global parameters', () => {
  test('these exist', () => {
    const settings = [...numbers(64, 71), ...numbers(73, 77), ...numbers(80, 85), 87];
    expect(accepted((n) => `GGP ${n}, 0`)).toEqual([...settings, ...numbers(128, 133)]);
    expect(accepted((n) => `SGP ${n}, 0, 4321`)).toEqual([...settings, 131, 132]);
    expect(accepted((n) => `GGP ${n}, 1`)).toEqual([]);
    expect(accepted((n) => `SGP ${n}, 2, 1`)).toHaveLength(256);
    expect(accepted((n) => `STGP ${n}, 2`)).toEqual(numbers(0, 55));
    expect(accepted((n) => `RSGP ${n}, 2`)).toEqual(numbers(0, 55));
    expect(accepted((n) => `SGP ${n}, 3, 1`)).toEqual([0, 1, 2, 27, 28, 39, 40]);
    expect(accepted((n) => `STGP ${n}, 3`)).toEqual([]);
  });

  test('a module starts with its number as address and CAN ID', () => {
    const m = testTwin({}, { number: 7 });
    expect([64, 65, 66, 69, 70, 71, 76].map((n) => m.ok(`GGP ${n}, 0`))).toEqual([228, 0, 7, 8, 2, 7, 2]);
  });

  test('the tick timer counts milliseconds from any value, and wraps', () => {
    const m = testTwin();
    m.ms(1234.9);
    expect(m.ok('GGP 132, 0')).toBe(1234);
    m.ok('SGP 132, 0, 2147483647');
    m.ms(2);
    expect(m.ok('GGP 132, 0')).toBe(-2147483647);
  });

  test('the random number is spread over 31 bits, and repeats with its seed', () => {
    const draw = (seed) => {
      const m = testTwin({}, { seed });
      return numbers(1, 400).map(() => m.ok('GGP 133, 0'));
    };
    expect(draw(1)).toEqual(draw(1));
    expect(new Set([...draw(1), ...draw(2)]).size).toBe(800);
    for (const quarter of [0, 1, 2, 3])
      expect(draw(1).filter((value) => value >>> 29 === quarter).length).toBeGreaterThan(60);
    expect(Math.min(...draw(1))).toBeGreaterThanOrEqual(0);
  });
});

describe('inputs and outputs', () => {
  test('inputs read digitally from 512 up, as levels, and as bits', () => {
    const m = testTwin({ inputs: { in0: 511, in1: 512 }, supplyVolts: 24 });
    const reads = ['0, 0', '1, 0', '255, 0', '0, 1', '1, 1', '8, 1', '9, 1', '10, 0'];
    expect(reads.map((port) => m.ok(`GIO ${port}`))).toEqual([0, 1, 2, 511, 512, 240, 25, 1]);
  });

  test('outputs are set singly, as bits, and from the accumulator', () => {
    const m = testTwin();
    expect(m.ok('SIO 1, 2, 5; GIO 255, 2')).toBe(2);
    expect(m.ok('SIO 0, 2, 1; SIO 1, 2, 0; GIO 255, 2')).toBe(1);
    expect([m.ok('SIO 255, 2, 254; GIO 0, 2'), m.ok('GIO 1, 2')]).toEqual([0, 1]);
    expect(m.ok('CALC LOAD, 1; SIO 255, 2, -1; GIO 255, 2')).toBe(1);
    expect(m.ok('CALC LOAD, 0; SIO 0, 2, -1; GIO 0, 2')).toBe(0);
  });

  test('an input set to 1 draws a warning', () => {
    expect(testTwin({ inputs: { in1: 1 } }).codes()).toEqual(['input-level']);
  });
});

test('coordinates are set, captured and taken from the accumulator', () => {
  const m = testTwin();
  m.ok('SCO 0, 0, -5; MST 0; SAP 1, 0, 66; CCO 20, 0; CALC LOAD, 9; ACO 1, 0');
  expect([0, 20, 1].map((slot) => m.ok(`GCO ${slot}, 0`))).toEqual([-5, 66, 9]);
});

test.each([
  [
    2,
    [
      'RAW 0, 0, 0, 9',
      'RAW 16, 0, 0, 9',
      'SAC 0, 0, 9',
      'DJNZ 0, 9',
      'RAW 72, 0, 0, 9',
      'RAW 140, 0, 0, 9',
      'RAW 141, 0, 0, 9',
      'RAW 200, 0, 0, 9',
    ],
  ],
  [
    3,
    [
      'SAP 8, 0, 9',
      'SAP 150, 0, 9',
      'MVP 3, 0, 9',
      'RAW 13, 3, 0, 9',
      'SCO 21, 0, 9',
      'SCO 21, 255, 9',
      'RAW 31, 21, 0, 9',
      'SIO 2, 2, 9',
      'RAW 15, 2, 0, 9',
      'SGP 0, 1, 9',
      'SGP 128, 0, 9',
      'CALC 10, 9',
    ],
  ],
  [
    4,
    [
      'ROR 1, 9',
      'MVP 3, 1, 9',
      'SAP 150, 1, 9',
      'SCO 1, 1, 9',
      'RAW 32, 1, 255, 9',
      'SIO 0, 0, 9',
      'RAW 15, 0, 3, 9',
      'SGP 0, 4, 9',
      'SGP 73, 0, 9',
    ],
  ],
  [
    6,
    [
      'COMP 9',
      'JC ZE, 9',
      'JA 9',
      'CSUB 9',
      'RAW 24, 0, 0, 9',
      'WAIT TICKS, 0, 9',
      'RAW 28, 0, 0, 9',
      'RAW 36, 0, 0, 9',
      'RAW 38, 0, 0, 9',
      'UF0 0, 0, 9',
    ],
  ],
])('status %i, with the value echoed', (status, commands) => {
  const m = testTwin();
  expect(commands.map((text) => m.send(text))).toEqual(commands.map(() => ({ status, value: 9 })));
});

test('MVP COORD refuses a coordinate that does not exist', () => {
  expect(['MVP COORD, 0, 21', 'MVP COORD, 0, -1'].map(testTwin().status)).toEqual([4, 4]);
});
