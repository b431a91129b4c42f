// Lanes over one time axis, each with its value at the cursor, or else its latest.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Signal } from '../../../twin/api.js';
import { baseNameOf } from '../../../twin/signal-names.js';
import { useCell } from '../state/cell.js';
import { live, scopeRows, scopeSignals } from '../state/module.js';
import { theme } from '../state/theme.js';
import { Cursors, cursors, formatSeconds } from './cursors.js';
import { type Lane, LanePlot, type PlotEvents, type Threshold, TIME_AXIS_PX } from './lane-plot.js';
import { levelName } from './lanes.js';
import { showStretch, timeWindow, zoom, zoomBy } from './time-window.js';

interface LaneProps {
  lane: Lane;
  showsTime: boolean;
  thresholds: readonly Threshold[];
  /** The row of the recording whose values are shown. */
  row: number;
  rowOfB?: number;
  events: PlotEvents;
}

function LaneView({ lane, showsTime, thresholds, row, rowOfB, events }: LaneProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<LanePlot>(null);
  const colours = useCell(theme);
  useLayoutEffect(() => {
    const element = host.current as HTMLElement;
    const made = new LanePlot(lane, element, showsTime, events);
    const observer = new ResizeObserver(() =>
      made.plot.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    plot.current = made;
    return () => {
      observer.disconnect();
      made.plot.destroy();
    };
  }, [lane, showsTime, colours]);
  useLayoutEffect(() => {
    if (!plot.current) return;
    plot.current.thresholds = thresholds;
    plot.current.show(...timeWindow());
  });
  const { unit, size } = lane;
  const valueAt = (at: number, signal: Signal): number =>
    at < 0 || !scopeRows.signals.includes(signal) ? Number.NaN : scopeRows.at(at, scopeRows.columnOf(signal, 'last'));
  const plain = (value: number): string => (Number.isNaN(value) ? '–' : String(Number(value.toFixed(4))));
  const inUnit = (value: number): string =>
    unit && !Number.isNaN(value) ? `${(value * (size ?? 1)).toFixed(2)} ${unit}` : plain(value);
  /** With cursors the change from A to B, and else the value in the module's own units. */
  const remark = (signal: Signal): string | undefined => {
    if (rowOfB !== undefined) return `Δ ${inUnit(valueAt(rowOfB, signal) - valueAt(row, signal))}`;
    return size === undefined || signal.endsWith('shaft') ? undefined : plain(valueAt(row, signal));
  };
  const axisPx = `${showsTime ? TIME_AXIS_PX : 0}px`;
  return (
    <div
      class="lane"
      style={{ flex: `${lane.weight} 1 ${axisPx}`, '--trace': `var(--${lane.colour})`, '--axis': axisPx }}
    >
      <dl class={lane.signals.length > 1 ? 'legend stacked' : 'legend'} style={{ marginBottom: axisPx }}>
        {lane.signals.map((signal) => (
          <div key={signal}>
            <dt class="clipped" title={lane.name}>
              {lane.signals.length > 1 ? levelName(signal) : lane.name}
            </dt>
            <dd>{inUnit(valueAt(row, signal))}</dd>
            {lane.signals.length === 1 && <dd class="internal">{remark(signal)}</dd>}
          </div>
        ))}
      </dl>
      <div
        class="plot"
        ref={host}
        role="img"
        aria-label={[`${lane.name} over time`, ...thresholds.map(({ text }) => text)].join('; ')}
      />
    </div>
  );
}

export function Chart({
  lanes,
  thresholds = [],
}: {
  lanes: readonly Lane[];
  thresholds?: readonly Threshold[];
}): JSX.Element {
  useCell(live, (now) => now?.timeUs);
  useCell(zoom);
  useCell(scopeSignals);
  const [cursorShare, point] = useState<number>();
  const [fromUs, toUs] = timeWindow();
  const cursorUs = cursorShare === undefined ? undefined : fromUs + cursorShare * (toUs - fromUs);
  const [aUs, bUs] = useCell(cursors) ?? [];
  const row = scopeRows.countUpTo(aUs ?? cursorUs ?? toUs) - 1;
  const rowOfB = bUs === undefined ? undefined : scopeRows.countUpTo(bUs) - 1;
  const onWheel = (event: WheelEvent): void => {
    // Over the names, the wheel scrolls.
    if (cursorShare === undefined) return;
    event.preventDefault();
    zoomBy(2 ** (Math.sign(event.deltaY) / 3), cursorShare);
  };
  const backToLive = (): void => {
    zoom.value = {};
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the scope's buttons do the same by keyboard
    <div class="chart" onWheel={onWheel} onDblClick={backToLive}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="scrolls" tabIndex={0}>
        <div class="lanes">
          {lanes.map((lane, index) => (
            <LaneView
              key={lane.signals[0]}
              lane={lane}
              showsTime={index === lanes.length - 1}
              thresholds={baseNameOf(lane.signals[0] ?? '') === 'stallGuard' ? thresholds : []}
              row={row}
              rowOfB={rowOfB}
              events={{ point, select: showStretch }}
            />
          ))}
          <Cursors />
        </div>
      </div>
      {aUs !== undefined && bUs !== undefined && (
        <span class="cursor-time">{`A to B: ${formatSeconds(bUs - aUs)}`}</span>
      )}
      {aUs === undefined && cursorUs !== undefined && row >= 0 && (
        <span class="cursor-time">{`at ${(scopeRows.at(row, 0) / 1e6).toFixed(3)} s`}</span>
      )}
    </div>
  );
}
