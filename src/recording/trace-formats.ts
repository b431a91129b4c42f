// How a trace is spelled: CSV for spreadsheets and scripts, VCD for waveform viewers.
import { programStateName } from '../protocol/control.js';
import { type ChosenSignal, isBit } from '../rig/signal-names.js';
import { csvRow } from '../text/csv.js';
import type { AsciiWriter } from './ascii-writer.js';

export interface Column extends ChosenSignal {
  decimals: number;
}

/** Takes a row of values, each a whole number of its column's last decimal. `before` is the row before, or NaNs. */
type RowWriter = (timeUs: number, values: Float64Array, before: Float64Array) => void;

const MICROSECOND_DECIMALS = 6;

function csv(out: AsciiWriter, columns: readonly Column[]): RowWriter {
  out.utf8(`${csvRow(['time', ...columns.map(({ name }) => name)])}\n`);
  return (timeUs, values) => {
    out.decimal(timeUs, MICROSECOND_DECIMALS);
    for (let i = 0; i < columns.length; i++) {
      const { signal, decimals } = columns[i] as Column;
      out.ascii(',');
      if (signal === 'state') out.ascii(programStateName(values[i] as number));
      else out.decimal(values[i] as number, decimals);
    }
    out.ascii('\n');
  };
}

/** Letters only, so that no viewer takes an identifier for a keyword or a time. */
const vcdIdentifier = (index: number): string =>
  [...index.toString(26)].map((digit) => String.fromCharCode('A'.charCodeAt(0) + Number.parseInt(digit, 26))).join('');

function vcd(out: AsciiWriter, columns: readonly Column[], scope: string): RowWriter {
  const variables = columns.map(({ name, signal, decimals }, index) => {
    const id = vcdIdentifier(index);
    const type = isBit(signal) ? 'wire 1' : decimals > 0 ? 'real 64' : 'integer 32';
    const declaration = `$var ${type} ${id} ${name.replace(/\W/g, '_')} $end`;
    return { type, decimals, declaration, ending: `${isBit(signal) ? '' : ' '}${id}\n` };
  });
  const declarations = variables.map(({ declaration }) => declaration);
  const header = ['$version tmcl-kit $end', '$timescale 1 us $end', `$scope module ${scope} $end`, ...declarations];
  out.utf8([...header, '$upscope $end', '$enddefinitions $end', ''].join('\n'));
  let stampedUs = -1;
  return (timeUs, values, before) => {
    const isFirst = stampedUs < 0;
    if (timeUs !== stampedUs) {
      out.ascii('#');
      out.decimal(timeUs);
      out.ascii(isFirst ? '\n$dumpvars\n' : '\n');
      stampedUs = timeUs;
    }
    for (let i = 0; i < variables.length; i++) {
      const value = values[i] as number;
      if (value === before[i]) continue;
      const { type, decimals, ending } = variables[i] as (typeof variables)[number];
      if (type !== 'wire 1') out.ascii(decimals > 0 ? 'r' : 'b');
      if (decimals > 0) out.decimal(value, decimals);
      else out.binary(value);
      out.ascii(ending);
    }
    if (isFirst) out.ascii('$end\n');
  };
}

/** By file extension. Each writes its header at once. */
export const TRACE_FORMATS = { csv, vcd };
export type TraceFormat = keyof typeof TRACE_FORMATS;
