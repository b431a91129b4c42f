// What is known of one parameter, and how a value fits its register.

export interface ParameterSpec<Name extends string = string> {
  readonly name: Name;
  /** The number in SAP and GAP, or in SGP and GGP. */
  readonly number: number;
  /** A global parameter's bank; undefined for an axis parameter. */
  readonly bank?: number;
  /** An axis parameter's axis, on a module that has several. Each axis has rows of its own. */
  readonly axis?: number;
  /** The manual's name for it. */
  readonly title: string;
  readonly min: number;
  readonly max: number;
  /** R: readable. W: writable. E: kept in the EEPROM. */
  readonly access: 'R' | 'RW' | 'RWE';
  /** The factory value; undefined for a measurement. */
  readonly default?: number;
  readonly unit?: ParameterUnit;
  /** The valid values in rising order, where they are not all from `min` to `max`. */
  readonly choices?: readonly number[];
  /**
   * Where the number is attested: this module's manual, the vendor's list of its parameters, only related modules, or
   * only its later firmware.
   */
  readonly origin: 'manual' | 'list' | 'sibling' | 'later';
  /** Whether this module's manual states the factory value. Otherwise it is assumed. */
  readonly defaultDocumented?: boolean;
  /** The width of the register. */
  readonly bits: number;
  readonly help: string;
}

export type ParameterUnit =
  | 'microsteps'
  | 'speed'
  | 'acceleration'
  | 'current'
  | 'currentLevel'
  | 'resolution'
  | 'prescaler'
  | 'ticks'
  | 'ms'
  | 'baudIndex'
  | 'canRateIndex';

export type ParameterRow = readonly [
  number: number,
  title: string,
  range: readonly [min: number, max: number],
  access: ParameterSpec['access'],
  factory: number | undefined,
  help: string,
  more?: Partial<Pick<ParameterSpec, 'unit' | 'origin' | 'defaultDocumented' | 'bits'>>,
];

export const FLAG = [0, 1] as const;
export const BYTE = [0, 255] as const;
export const WORD = [0, 65535] as const;
export const INT32 = [-(2 ** 31), 2 ** 31 - 1] as const;
export const UINT32 = [0, 2 ** 32 - 1] as const;

/** Assumed: a register has the fewest bits that hold its range, and is signed where the range is. */
function fewestBits(min: number, max: number): number {
  return Math.ceil(Math.log2(Math.max(max + 1, -min))) + (min < 0 ? 1 : 0);
}

export function defineParameters<Name extends string>(
  rows: Record<Name, ParameterRow>,
  bank?: number,
): readonly ParameterSpec<Name>[] {
  return Object.entries<ParameterRow>(rows).map(([name, [number, title, [min, max], access, factory, help, more]]) => ({
    name: name as Name,
    number,
    bank,
    title,
    min,
    max,
    access,
    default: factory,
    unit: more?.unit,
    origin: more?.origin ?? 'manual',
    defaultDocumented: more?.defaultDocumented,
    bits: more?.bits ?? fewestBits(min, max),
    help,
  }));
}

/** How a module's table of parameters differs from the table that it is made from. */
export interface ParameterChanges<Name extends string> {
  readonly without?: readonly Name[];
  readonly later?: readonly Name[];
  readonly changed?: { readonly [Key in Name]?: Partial<Omit<ParameterSpec, 'name' | 'number' | 'bank' | 'axis'>> };
}

/** Another module's rows, by bank and number. No manual of a sibling module prints a factory value. */
export function changeParameters<Name extends string>(
  rows: readonly ParameterSpec<Name>[],
  origin: ParameterSpec['origin'],
  { without = [], later = [], changed }: ParameterChanges<Name>,
): ParameterSpec<Name>[] {
  return rows
    .filter(({ name }) => !without.includes(name))
    .map((row) => {
      const change = changed?.[row.name];
      const spec = { ...row, origin: later.includes(row.name) ? 'later' : origin, defaultDocumented: false, ...change };
      return change?.max === undefined ? spec : { ...spec, bits: change.bits ?? fewestBits(spec.min, spec.max) };
    })
    .sort((a, b) => (a.bank ?? 0) - (b.bank ?? 0) || a.number - b.number);
}

/** Parameter numbers by name, so that logic needs no bare ones. */
export function numbersOf<Rows extends Record<string, ParameterRow>>(
  rows: Rows,
): { readonly [Name in keyof Rows]: Rows[Name][0] } {
  return Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, row[0]])) as {
    [Name in keyof Rows]: Rows[Name][0];
  };
}

/** Of two rows with one name, the later counts. */
export function defaultsOf<Name extends string>(specs: readonly ParameterSpec<Name>[]): Record<Name, number> {
  return Object.fromEntries(specs.map((spec) => [spec.name, spec.default ?? 0])) as Record<Name, number>;
}

/** The names of the rows that a write can change. */
export type WritableName<Rows extends Record<string, ParameterRow>> = {
  [Name in keyof Rows]: Rows[Name][3] extends 'R' ? never : Name;
}[keyof Rows];

/** What the register holds after `value` is written to it, or what a value from the wire means. */
export function cutToRegister({ bits, min }: ParameterSpec, value: number): number {
  const spare = 32 - bits;
  return min < 0 ? (value << spare) >> spare : (value << spare) >>> spare;
}

/** Assumed: a value that fits the register but lies outside the range acts as the nearest valid one. */
export function nearestValid({ min, max, choices }: ParameterSpec, value: number): number {
  if (choices) return choices.reduce((best, next) => (Math.abs(next - value) < Math.abs(best - value) ? next : best));
  return Math.min(max, Math.max(min, value));
}

export function isValid(spec: ParameterSpec, value: number): boolean {
  return nearestValid(spec, value) === value;
}

/** Such as `0 to 2047`, or `1 to 8, 65 to 68, 133 to 136`. */
export function describeRange({ min, max, choices }: ParameterSpec): string {
  return choices ? describeNumbers(choices) : `${min} to ${max}`;
}

/** Numbers in rising order, with each run of three or more shortened: `0 to 3, 8, 255`. */
export function describeNumbers(numbers: readonly number[]): string {
  const runs: number[][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.at(-1) === number - 1) run.push(number);
    else runs.push([number]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.join(', '))).join(', ');
}
