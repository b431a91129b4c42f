// Numbers that carry their unit, such as `300ms` or `0.5 Nm`, in files, flags and HTTP bodies.
import { clip } from './diagnostic.js';
import { InputError } from './input-error.js';

interface Dimension {
  example: string;
  /** Each unit's size in the base unit, under its spellings. The first spelling is the one that messages show. */
  units: readonly (readonly [size: number, ...spellings: string[]])[];
}

const DIMENSIONS = {
  /** Microseconds. */
  time: {
    example: '300ms',
    units: [
      [1, 'us', 'μs', 'usec', 'microsecond'],
      [1e3, 'ms', 'msec', 'millisecond'],
      [1e6, 's', 'sec', 'second'],
      [60e6, 'min', 'minute'],
      [3600e6, 'h', 'hr', 'hour'],
      [86400e6, 'd', 'day'],
    ],
  },
  /** Turns. */
  angle: {
    example: '3rev',
    units: [
      [1, 'rev', 'turn', 'revolution'],
      [1 / 360, 'deg', '°', 'degree'],
    ],
  },
  /** Millimetres. */
  length: {
    example: '120mm',
    units: [
      [1, 'mm'],
      [1e-3, 'um', 'μm'],
      [10, 'cm'],
      [1e3, 'm'],
      [25.4, 'in', 'inch', 'inches'],
    ],
  },
  /** Newton metres. */
  torque: {
    example: '0.5Nm',
    units: [
      [1, 'Nm'],
      [1e-2, 'Ncm'],
      [1e-3, 'mNm', 'Nmm'],
    ],
  },
  /** Kilogram square metres. */
  inertia: {
    example: '0.0004kgm2',
    units: [
      [1, 'kgm2'],
      [1e-4, 'kgcm2'],
      [1e-7, 'gcm2'],
    ],
  },
  /** Volts. */
  voltage: {
    example: '48V',
    units: [
      [1, 'V', 'volt', 'VDC'],
      [1e-3, 'mV'],
    ],
  },
  /** Amperes. */
  current: {
    example: '2.5A',
    units: [
      [1, 'A', 'amp', 'ampere'],
      [1e-3, 'mA'],
    ],
  },
  /** Turns a minute. */
  speed: {
    example: '120rpm',
    units: [
      [1, 'rpm', 'rev/min', '1/min'],
      [60, 'rev/s', 'rps', 'turns/s'],
    ],
  },
  /** Millimetres a second. */
  linearSpeed: {
    example: '20mm/s',
    units: [
      [1, 'mm/s'],
      [1 / 60, 'mm/min'],
      [1e3, 'm/s'],
      [1e3 / 60, 'm/min'],
      [25.4, 'in/s'],
    ],
  },
  /** Turns a minute, each second. */
  acceleration: {
    example: '600rpm/s',
    units: [
      [1, 'rpm/s'],
      [60, 'rev/s2', 'rps/s', 'turns/s2'],
    ],
  },
  /** Millimetres a second, each second. `s2` also stands for `s^2` and `s²`. */
  linearAcceleration: {
    example: '100mm/s2',
    units: [
      [1, 'mm/s2'],
      [1e3, 'm/s2'],
      [25.4, 'in/s2'],
    ],
  },
  /** Degrees Celsius. */
  temperature: { example: '25C', units: [[1, 'C', '°C', 'degC']] },
} as const satisfies Record<string, Dimension>;

export type DimensionName = keyof typeof DIMENSIONS;

const fold = (unit: string): string => unit.toLowerCase().replace(/[\s·⋅*^-]/g, '');

function unitSize(dimension: DimensionName, unit: string): number | undefined {
  const typed = fold(unit);
  const matches = (spelling: string): boolean =>
    typed === fold(spelling) || (spelling.length > 1 && typed === `${fold(spelling)}s`);
  const { units }: Dimension = DIMENSIONS[dimension];
  return units.find(([, ...spellings]) => spellings.some(matches))?.[0];
}

function expectation(dimensions: readonly DimensionName[]): string {
  const units = dimensions.flatMap((name) => DIMENSIONS[name].units.map((unit) => unit[1]));
  const examples = dimensions.map((name) => DIMENSIONS[name].example);
  return `expected a number with a unit (${units.join(', ')}), such as ${examples.join(' or ')}`;
}

/** Reads a quantity of any of these dimensions, and gives it in that dimension's base unit. */
export function parseQuantityOf<Name extends DimensionName>(
  text: string,
  dimensions: readonly Name[],
): { value: number; dimension: Name } {
  const refuse = (cause: string): InputError => new InputError(`"${clip(text)}" ${cause}`);
  const plain = text
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .trim();
  if (/^[+-]?\d+,\d/.test(plain)) throw refuse('has a comma: write a decimal point, and no thousands separator');
  const [, digits, unit = ''] = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/is.exec(plain) ?? [];
  if (digits === undefined) throw refuse(`is not a number: ${expectation(dimensions)}`);
  for (const dimension of dimensions) {
    const size = unitSize(dimension, unit);
    if (size === undefined) continue;
    // Fifteen digits drop the binary noise of the product, so that 50Ncm is exactly 0.5Nm.
    const value = Number((Number(digits) * size).toPrecision(15));
    if (!Number.isFinite(value)) throw refuse('is too large');
    return { value, dimension };
  }
  throw refuse(`has ${unit === '' ? 'no unit' : 'the wrong unit'}: ${expectation(dimensions)}`);
}

export function parseQuantity(text: string, dimension: DimensionName): number {
  return parseQuantityOf(text, [dimension]).value;
}

const MAX_DURATION_DAYS = 3650;

/** A span of time in whole microseconds. */
export function parseDurationUs(text: string): number {
  const us = Math.round(parseQuantity(text, 'time'));
  if (us < 0) throw new InputError(`"${clip(text)}" is negative: a duration is 0s or more`);
  if (us > MAX_DURATION_DAYS * 86400e6) {
    throw new InputError(`"${clip(text)}" is above the limit of ${MAX_DURATION_DAYS} days`);
  }
  return Math.abs(us);
}
