// Lanes over one time axis, each with its value at the cursor, or else its latest.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { NamedSignal } from '../../../twin/api.js';
import { baseNameOf } from '../../../twin/signal-names.js';
import { useCell } from '../state/cell.js';
import { live, scopeRows } from '../state/module.js';
import { theme } from '../state/theme.js';
import { type Lane, LanePlot, type PlotEvents, type Threshold, TIME_AXIS_PX } from './lane-plot.js';
import { levelName } from './lanes.js';
import { showStretch, timeWindow, zoom, zoomBy } from './time-window.js';

interface LaneProps {
  lane: Lane;
  showsTime: boolean;
  thresholds: readonly Threshold[];
  /** The row of the recording whose values are shown. */
  row: number;
  events: PlotEvents;
}

function LaneView({ lane, showsTime, thresholds, row, events }: LaneProps): JSX.Element {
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
  const shown = (signal: NamedSignal): string => {
    if (row < 0 || scopeRows.isGap(row)) return '–';
    const value = scopeRows.at(row, scopeRows.columnOf(signal, 'last'));
    return lane.unit ? `${value.toFixed(2)} ${lane.unit}` : String(value);
  };
  const axisPx = `${showsTime ? TIME_AXIS_PX : 0}px`;
  return (
    <div class="lane" style={{ flex: `${lane.weight} 1 ${axisPx}`, '--trace': `var(--${lane.colour})` }}>
      <dl class={lane.signals.length > 1 ? 'legend stacked' : 'legend'} style={{ marginBottom: axisPx }}>
        {lane.signals.map((signal) => (
          <div key={signal}>
            <dt>{lane.signals.length > 1 ? levelName(signal) : lane.name}</dt>
            <dd>{shown(signal)}</dd>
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
  const [cursorShare, point] = useState<number>();
  const [fromUs, toUs] = timeWindow();
  const cursorUs = cursorShare === undefined ? undefined : fromUs + cursorShare * (toUs - fromUs);
  const row = scopeRows.countUpTo(cursorUs ?? toUs) - 1;
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoomBy(2 ** (Math.sign(event.deltaY) / 3), cursorShare);
  };
  const backToLive = (): void => {
    zoom.value = {};
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the scope's buttons do the same by keyboard
    <div class="chart" onWheel={onWheel} onDblClick={backToLive}>
      {lanes.map((lane, index) => (
        <LaneView
          key={lane.name}
          lane={lane}
          showsTime={index === lanes.length - 1}
          thresholds={baseNameOf(lane.signals[0] ?? '') === 'stallGuard' ? thresholds : []}
          row={row}
          events={{ point, select: showStretch }}
        />
      ))}
      {cursorUs !== undefined && row >= 0 && (
        <span class="cursor-time">{`at ${(scopeRows.at(row, 0) / 1e6).toFixed(3)} s`}</span>
      )}
    </div>
  );
}
