import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble } from '../language/assemble.js';
import { Twin } from '../twin/twin.js';
import { AsciiWriter } from './ascii-writer.js';
import { chartRecorder, formatChart } from './chart.js';
import { Envelope, extremes } from './envelope.js';
import { Plot } from './plot.js';
import { timeTicks, valueTicks } from './plot-geometry.js';
import { sliceUs } from './recorder.js';
import { defaultIntervalUs, Trace } from './trace.js';

const HOUR_US = 3600e6;

function started(source) {
  const twin = new Twin();
  twin.load(assemble(source));
  twin.start();
  return twin;
}

function record(twin, recorder, endUs) {
  while (twin.nowUs < endUs) twin.advance(sliceUs(twin, [recorder], endUs), recorder);
}

function traceOf(source, format, names, endUs, intervalUs = 10_000) {
  const twin = started(source);
  let text = '';
  const signals = names.map((name) => ({ name, signal: name }));
  const trace = new Trace(twin, (bytes) => (text += new TextDecoder().decode(bytes)), { format, signals, intervalUs });
  record(twin, trace, endUs);
  trace.finish();
  return text;
}

/** The points of a signal's curve in an SVG. */
const pointsOf = (svg, signal) =>
  new RegExp(`data-signal="${signal}"[^>]* d="M([^"]*)Z"`)
    .exec(svg)[1]
    .split(' ')
    .map((point) => point.split(',').map(Number));

test('numbers are written as JavaScript writes them', () => {
  fc.assert(
    fc.property(fc.integer({ min: -(10 ** 14), max: 10 ** 14 }), fc.nat(6), fc.integer(), (scaled, decimals, bits) => {
      let text = '';
      const out = new AsciiWriter((bytes) => (text += new TextDecoder().decode(bytes)));
      out.decimal(scaled, decimals);
      out.ascii(' ');
      out.binary(bits);
      out.flush();
      expect(text).toBe(`${(scaled / 10 ** decimals).toFixed(decimals)} ${(bits >>> 0).toString(2)}`);
    }),
  );
});

describe('a trace', () => {
  const PULSE = 'SIO 0, 2, 1\nSIO 0, 2, 0\nSGP 0, 2, -2\nSTOP';

  test('as CSV has a row on each side of an edge, and none while nothing changes', () => {
    expect(traceOf(PULSE, 'csv', ['out0', 'state'], 1e6).split('\n')).toEqual([
      'time,out0,state',
      '0.000000,0,running',
      '0.000100,0,running',
      '0.000100,1,running',
      '0.000200,1,running',
      '0.000200,0,running',
      '0.000400,0,running',
      '0.000400,0,stopped',
      '1.000000,0,stopped',
      '',
    ]);
  });

  test('as VCD has the changes only', () => {
    const [header, body] = traceOf(PULSE, 'vcd', ['out0', 'var0', 'shaft'], 1e6).split('$enddefinitions $end\n');
    expect(header).toContain('$var wire 1 A out0 $end\n$var integer 32 B var0 $end\n$var real 64 C shaft $end');
    expect(body.replaceAll('\n', '|')).toBe(
      `#0|$dumpvars|0A|b0 B|r0.000000 C|$end|#100|1A|#200|0A|#300|b${'1'.repeat(31)}0 B|#1000000|`,
    );
  });

  test('misses no edge, however long its interval', () => {
    const source = 'L: SIO 1, 2, 1\nSIO 1, 2, 0\nJA L';
    const levels = traceOf(source, 'csv', ['out1'], 3e6, HOUR_US)
      .split('\n')
      .map((row) => row.at(-1))
      .join('');
    // A pulse every three instructions, of 100 us each.
    expect(levels.match(/01/g)).toHaveLength(10_000);
  });

  test('samples a move at its interval', () => {
    const rows = traceOf('ROR 0, 1000', 'csv', ['position'], 2e6, 250_000).split('\n');
    const at = (time) => Number(rows.find((row) => row.startsWith(time)).split(',')[1]);
    expect(Math.abs(at('1.250000') - at('1.000000') - 30517.578 / 4)).toBeLessThan(1);
  });

  test('is sampled less often in a long run', () => {
    expect([0, HOUR_US, 24 * HOUR_US, 240 * HOUR_US].map(defaultIntervalUs)).toEqual([1e4, 1e4, 1e5, 1e6]);
  });
});

test('an envelope has the extremes of each span, whatever the length of the run', () => {
  const source = 'L: GGP 133, 0\nCALC MOD, 1000\nAGP 0, 2\nJA L';
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30_000 }), (endUs) => {
      const [twin, plain] = [started(source), started(source)];
      const envelope = new Envelope(twin, ['out0', 'var0'], 8);
      record(twin, envelope, endUs);
      // The variable changes only at multiples of 100 us. A change on a boundary may count on either side of it.
      const values = Array.from(
        { length: Math.floor(endUs / 100) + 1 },
        () => [plain.read('var0'), plain.advance(100)][0],
      );
      const spans = envelope.spans('var0');
      expect([spans[0].startUs, spans.at(-1).endUs, spans.at(-1).last]).toEqual([0, endUs, values.at(-1)]);
      for (const { startUs, endUs: toUs, max } of spans) {
        const highest = (from, to) =>
          Math.max(...values.slice(Math.max(0, Math.floor(from / 100)), Math.floor(to / 100) + 1));
        expect(max).toBeGreaterThanOrEqual(highest(startUs, toUs - 1));
        expect(max).toBeLessThanOrEqual(highest(startUs - 1, toUs));
      }
      expect(extremes(spans).max).toBe(Math.max(...values));
    }),
  );
});

describe('a plot', () => {
  function plotOf(source, endUs, title = 'a', marks = []) {
    const twin = started(source);
    const plot = new Plot(twin);
    record(twin, plot.recorder, endUs);
    return plot.toSvg(title, marks);
  }

  test('of a day stays small, and keeps one excursion and one pulse at their time', () => {
    const svg = plotOf(
      'WAIT TICKS, 0, 4320000\nSIO 0, 2, 1\nSIO 0, 2, 0\nMVP ABS, 0, 777\nWAIT POS, 0, 0\nMVP ABS, 0, 0',
      24 * HOUR_US,
    );
    expect(svg.length).toBeLessThan(20_000);
    expect(svg).toContain('min 0, max 777');
    expect(svg).toContain('Time (h)');
    for (const signal of ['position', 'out0']) {
      const points = pointsOf(svg, signal);
      const [[leftX, restY], xs] = [points[0], points.map(([x]) => x)];
      const peaks = points.filter(([, y]) => y < restY - 10);
      expect(peaks).toHaveLength(1);
      expect((peaks[0][0] - leftX) / (Math.max(...xs) - leftX)).toBeCloseTo(0.5, 2);
    }
  });

  test('draws a signal that is too fast for it as one clean band', () => {
    const svg = plotOf('L: SIO 0, 2, 1\nWAIT TICKS, 0, 7\nSIO 0, 2, 0\nWAIT TICKS, 0, 6\nJA L', HOUR_US);
    expect(pointsOf(svg, 'out0').length).toBeLessThan(8);
  });

  test('keeps text as text, and has no NaN for a run of no time', () => {
    const svg = plotOf('STOP', 0, '<b>&"\u0001', [{ code: 'a', severity: 'warning', message: '</svg>', time: 0 }]);
    expect(svg).toContain('<title>&lt;b&gt;&amp;&quot;\ufffd</title>');
    expect(svg).toContain('&lt;/svg&gt;');
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  });

  test('has round numbers on its axes', () => {
    expect(valueTicks(-143, 143, 6, 0.1)).toEqual([-150, -100, -50, 0, 50, 100, 150]);
    expect(valueTicks(0.1, 0.3, 2, 0.01)).toEqual([0.1, 0.2, 0.3]);
    expect(valueTicks(5, 5, 4, 1)).toEqual([5, 6]);
    expect(timeTicks(HOUR_US)).toMatchObject({ unit: 'min', ticks: expect.arrayContaining([0, 5, 60]) });
  });
});

test('the chart of a move climbs from its lower left to its upper right', () => {
  const twin = started('MVP ABS, 0, 90000');
  const chart = chartRecorder(twin);
  record(twin, chart, 3.1e6);
  const lines = formatChart(chart, twin.nowUs).split('\n');
  expect(lines[0]).toMatch(/^ *90000 ┤ {45,}\S+$/);
  expect(lines[4]).toMatch(/^ *0 ┤\S{5,19}$/);
  expect(lines.at(-1)).toMatch(/3.1 s$/);
});
