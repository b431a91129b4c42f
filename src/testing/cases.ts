// A table of cases: one test, once for each row, with `$name` replaced by the row's value.
import type { Problem } from '../rig/fields.js';
import { CUT_AT_COMMA, isCutAtComma, isMapping } from '../rig/untyped-data.js';
import { clip } from '../text/diagnostic.js';

type Row = Record<string, unknown>;

/** Columns that act by themselves, with no placeholder. */
const RESERVED = ['name', 'rig'];
const PLACEHOLDER = /\$(?:\{(\w+)\}|(\w+))/g;

const inline = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** A `$` before any other name stays, since `$FF` is a number in TMCL. */
export function substitute(value: unknown, row: Row): unknown {
  if (Array.isArray(value)) return value.map((item) => substitute(item, row));
  if (isMapping(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, substitute(item, row)]));
  }
  if (typeof value !== 'string') return value;
  const [first] = value.matchAll(PLACEHOLDER);
  const whole = first?.[0] === value ? (first[1] ?? first[2]) : undefined;
  if (whole !== undefined && Object.hasOwn(row, whole)) return row[whole];
  return value.replace(PLACEHOLDER, (written, braced, bare) =>
    Object.hasOwn(row, braced ?? bare) ? inline(row[braced ?? bare]) : written,
  );
}

/** A column that nothing uses is a misspelling, and would leave every case the same. Paths start at the table. */
export function checkColumns(test: Row, rows: readonly Row[]): Problem[] {
  const used = new Set(Array.from(JSON.stringify(test).matchAll(PLACEHOLDER), ([, braced, bare]) => braced ?? bare));
  const needed = [...new Set(rows.flatMap(Object.keys))].filter((column) => used.has(column));
  for (const [index, row] of rows.entries()) {
    if (isCutAtComma(row)) return [{ path: [index], message: CUT_AT_COMMA }];
    const unused = Object.keys(row).find((column) => !used.has(column) && !RESERVED.includes(column));
    if (unused !== undefined) {
      return [{ path: [index, unused], message: `nothing in the test uses $${clip(unused)}`, atKey: true }];
    }
    const missing = needed.find((column) => !Object.hasOwn(row, column));
    if (missing !== undefined) return [{ path: [index], message: `this case has no value for $${clip(missing)}` }];
  }
  return [];
}

/** Tells the cases of one test apart, unless its name does so itself. */
export function caseName(written: string, row: Row): string {
  const name = inline(substitute(written, row));
  if (name !== written) return name;
  const values = Object.entries(row).map(([column, value]) => `${column}: ${inline(value)}`);
  return `${name} (${row.name === undefined ? clip(values.join(', '), 100) : inline(row.name)})`;
}
