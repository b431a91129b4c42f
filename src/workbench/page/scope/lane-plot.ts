// One lane of the scope on a uPlot. Each signal is drawn as the band between its least and greatest values.
import uPlot from 'uplot';
import type { Signal } from '../../../twin/api.js';
import { profile, scopeRows } from '../state/module.js';
import { themeColour } from '../state/theme.js';

export interface Lane {
  name: string;
  unit?: string;
  /** Of one recorded unit, in `unit`. With it, the legend shows the recorded value too. */
  size?: number;
  /** It jumps from value to value, so it is drawn without slopes. */
  isStepped?: boolean;
  /** Several signals are levels, stacked from the top down. */
  signals: readonly Signal[];
  /** The name of a colour of the style sheet. */
  colour: string;
  /** The scale always covers this. Without it, the scale fits what is shown. */
  covers?: readonly [number, number];
  /** Its share of the height. */
  weight: number;
}

export interface Threshold {
  level: number;
  text: string;
  /** The motor stops here. */
  isStall?: true;
  /** On which side of the line the text goes. */
  side: 'above' | 'below';
}

export interface PlotEvents {
  /** How far across the plot the pointer is, from 0 to 1. */
  point(share: number | undefined): void;
  select(fromUs: number, toUs: number): void;
}

export const TIME_AXIS_PX = 20;
const FONT = `10px ${getComputedStyle(document.body).fontFamily}`;
/** A stacked trace is this much of its row high. */
const TRACE_HEIGHT = 0.64;
const MIN_RANGE = 10;
/** A row's values are those of the time up to it. */
const STEPS = uPlot.paths.stepped?.({ align: -1 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

function rangeOf({ signals, covers, size = 1 }: Lane, least: number, greatest: number): [number, number] {
  if (signals.length > 1) return [0, signals.length];
  const [from, to] = covers ?? [least, least + (size === 1 ? MIN_RANGE : 1)];
  return [Math.min(least, from), Math.max(greatest, to)];
}

const tickText = (tick: number): string =>
  Math.abs(tick) < 1e6 ? String(Number(tick.toPrecision(10))) : compact.format(tick);

export class LanePlot {
  thresholds: readonly Threshold[] = [];
  readonly plot: uPlot;
  private seconds: [number, number] = [0, 1];

  constructor(
    private readonly lane: Lane,
    host: HTMLElement,
    showsTime: boolean,
    events: PlotEvents,
  ) {
    const stacked = lane.signals.length > 1;
    const colour = themeColour(lane.colour);
    const axis = {
      font: FONT,
      stroke: themeColour('faint'),
      grid: { stroke: themeColour('grid'), width: 1 },
      ticks: { show: false },
    };
    const edge = {
      stroke: colour,
      width: 1.1,
      pxAlign: 0,
      points: { show: false },
      ...(lane.isStepped && { paths: STEPS }),
    };
    const options: uPlot.Options = {
      width: host.clientWidth,
      height: host.clientHeight,
      padding: stacked ? [0, 16, 0, 0] : [6, 16, 6, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, sync: { key: 'scope' }, drag: { setScale: false, dist: 4 } },
      scales: {
        x: { time: false, range: () => this.seconds },
        y: { range: (_, least, greatest) => rangeOf(lane, least ?? 0, greatest ?? 0) },
      },
      axes: [
        {
          ...axis,
          size: showsTime ? TIME_AXIS_PX : 0,
          gap: 4,
          space: 80,
          values: (_, ticks) => ticks.map((tick) => (showsTime ? `${Number(tick.toFixed(3))} s` : '')),
        },
        {
          ...axis,
          size: 46,
          gap: 4,
          space: 15,
          grid: { ...axis.grid, show: !stacked },
          values: (_, ticks) => ticks.map((tick) => (stacked ? '' : tickText(tick))),
        },
      ],
      series: [{}, ...lane.signals.flatMap(() => [edge, edge])],
      bands: lane.signals.map((_, index) => ({ series: [2 * index + 1, 2 * index + 2], fill: `${colour}55` })),
      hooks: {
        draw: [() => this.drawThresholds()],
        setCursor: [({ cursor: { left = -1 }, over }) => events.point(left < 0 ? undefined : left / over.clientWidth)],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            // The selection is mirrored to every lane; the one under the pointer acts on it.
            if (width > 0 && plot.cursor.event)
              events.select(plot.posToVal(left, 'x') * 1e6, plot.posToVal(left + width, 'x') * 1e6);
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    };
    this.plot = new uPlot(options, [[], ...lane.signals.flatMap(() => [[], []])], host);
  }

  show(fromUs: number, toUs: number): void {
    const first = Math.max(0, scopeRows.countUpTo(fromUs) - 1);
    const count = Math.min(scopeRows.length, scopeRows.countUpTo(toUs) + 1) - first;
    const column = (index: number, factor: number, offset = 0): (number | null)[] => {
      const values: (number | null)[] = [];
      for (let row = first; row < first + count; row++) {
        const value = scopeRows.at(row, index);
        // The plot draws no line through a null.
        values.push(Number.isNaN(value) ? null : value * factor + offset);
      }
      return values;
    };
    const { signals, size = 1 } = this.lane;
    const traces = signals.flatMap((signal, index) => {
      const fullScale = /^a?in/.test(signal) ? profile.value.analogueMax : 1;
      const [factor, offset] =
        signals.length > 1 ? [TRACE_HEIGHT / fullScale, signals.length - index - 0.5 - TRACE_HEIGHT / 2] : [size, 0];
      return (['max', 'min'] as const).map((part) => column(scopeRows.columnOf(signal, part), factor, offset));
    });
    this.seconds = [fromUs / 1e6, toUs / 1e6];
    this.plot.setData([column(0, 1e-6) as number[], ...traces]);
  }

  private drawThresholds(): void {
    const { ctx, bbox } = this.plot;
    const ratio = uPlot.pxRatio;
    for (const { level, text, side, isStall } of this.thresholds) {
      const y = Math.round(this.plot.valToPos(level, 'y', true)) + 0.5;
      ctx.save();
      ctx.strokeStyle = ctx.fillStyle = themeColour(isStall ? 'error' : 'warning');
      ctx.lineWidth = ratio;
      ctx.setLineDash([4 * ratio, 3 * ratio]);
      ctx.stroke(new Path2D(`M${bbox.left} ${y}h${bbox.width}`));
      ctx.font = FONT.replace(/^\d+/, (size) => String(Number(size) * ratio));
      ctx.textAlign = isStall ? 'right' : 'left';
      ctx.textBaseline = side === 'above' ? 'bottom' : 'top';
      const at = [
        bbox.left + (isStall ? bbox.width - 4 * ratio : 4 * ratio),
        y + (side === 'above' ? -2 : 3) * ratio,
      ] as const;
      // A rim in the colour of the background keeps the text legible over the trace.
      [ctx.strokeStyle, ctx.lineWidth] = [themeColour('surface'), 3 * ratio];
      ctx.setLineDash([]);
      ctx.strokeText(text, ...at);
      ctx.fillText(text, ...at);
      ctx.restore();
    }
  }
}
