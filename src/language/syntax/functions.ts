// The functions of expressions. Each takes one argument; angles are in radians.

/** Assumed: an exact half goes away from zero. */
export function roundHalfAway(value: number): number {
  return Math.sign(value) * Math.round(Math.abs(value));
}

type Row = readonly [name: string, apply: (argument: number) => number, help: string];

const ROWS: readonly Row[] = [
  ['SIN', Math.sin, 'Sine of an angle in radians'],
  ['COS', Math.cos, 'Cosine of an angle in radians'],
  ['TAN', Math.tan, 'Tangent of an angle in radians'],
  ['ASIN', Math.asin, 'Arc sine, in radians'],
  ['ACOS', Math.acos, 'Arc cosine, in radians'],
  ['ATAN', Math.atan, 'Arc tangent, in radians'],
  ['DEG', (radians) => (radians * 180) / Math.PI, 'Radians to degrees'],
  ['RAD', (degrees) => (degrees * Math.PI) / 180, 'Degrees to radians'],
  ['LOG', Math.log10, 'Logarithm to base 10'],
  ['LN', Math.log, 'Natural logarithm'],
  ['EXP', Math.exp, 'e to the power of the argument'],
  ['SQRT', Math.sqrt, 'Square root'],
  ['ABS', Math.abs, 'The value without its sign'],
  ['INT', Math.trunc, 'Drops the fraction'],
  ['ROUND', roundHalfAway, 'The nearest whole number'],
  ['SIGN', Math.sign, '-1, 0 or 1'],
  // Assumed to be in later versions of the vendor's assembler.
  ['LD', Math.log2, 'Logarithm to base 2'],
  ['CBRT', Math.cbrt, 'Cube root'],
  ['CEIL', Math.ceil, 'Rounds up'],
  ['FLOOR', Math.floor, 'Rounds down'],
  ['SINH', Math.sinh, 'Hyperbolic sine'],
  ['COSH', Math.cosh, 'Hyperbolic cosine'],
  ['TANH', Math.tanh, 'Hyperbolic tangent'],
  ['ASINH', Math.asinh, 'Inverse hyperbolic sine'],
  ['ACOSH', Math.acosh, 'Inverse hyperbolic cosine'],
  ['ATANH', Math.atanh, 'Inverse hyperbolic tangent'],
];

export const FUNCTIONS = new Map(ROWS.map(([name, apply, help]) => [name, { apply, help }]));
