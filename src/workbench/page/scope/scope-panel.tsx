// The scope, with its choice of lanes, zoom and export.
import type { JSX } from 'preact';
import { Part } from '../../../recording/scope-rows.js';
import { csvRow } from '../../../text/csv.js';
import { Button } from '../parts/button.js';
import { download } from '../parts/download.js';
import { useCell } from '../state/cell.js';
import { scopeRows } from '../state/module.js';
import { rememberedCell } from '../state/storage.js';
import { Chart } from './chart.js';
import { useLanes } from './lanes.js';
import { panBy, showStretch, timeWindow, zoom, zoomBy } from './time-window.js';

const hiddenLanes = rememberedCell<readonly string[]>('hiddenLanes', []);

function exportCsv(): void {
  const names = scopeRows.signals.flatMap((signal) =>
    Object.keys(Part).map((part) => (part === 'last' ? signal : `${signal}.${part}`)),
  );
  const rows = Array.from({ length: scopeRows.length }, (_, row) =>
    Array.from({ length: scopeRows.width }, (_, column) => {
      if (column === 0) return scopeRows.at(row, 0) / 1e6;
      return scopeRows.isGap(row) ? '' : scopeRows.at(row, column);
    }),
  );
  download('scope.csv', `${[['time', ...names], ...rows].map(csvRow).join('\n')}\n`);
}

export function ZoomTools(): JSX.Element {
  const held = useCell(zoom, (now) => now.heldAtUs !== undefined);
  const toggleHold = (): void => {
    if (held) zoom.value = {};
    else showStretch(...timeWindow());
  };
  return (
    <>
      <Button label="Earlier" icon="earlier" iconOnly kind="quiet" action={() => panBy(-0.5)} />
      <Button label="Later" icon="later" iconOnly kind="quiet" action={() => panBy(0.5)} />
      <Button label="Zoom out" icon="minus" iconOnly kind="quiet" action={() => zoomBy(2)} />
      <Button
        label="Zoom in"
        tip="Zoom in; or drag across the plot"
        icon="plus"
        iconOnly
        kind="quiet"
        action={() => zoomBy(0.5)}
      />
      <Button
        label="Hold"
        tip="Hold the picture still, or follow the present again"
        kind="quiet"
        pressed={held}
        action={toggleHold}
      />
      <Button label="CSV" name="Export CSV" tip="Export the whole recording" kind="quiet" action={exportCsv} />
    </>
  );
}

export function ScopeTools(): JSX.Element {
  const hidden = useCell(hiddenLanes);
  const toggle = (name: string): void => {
    hiddenLanes.value = hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name];
  };
  return (
    <>
      {Object.values(useLanes()).map(({ name, colour }) => (
        <label key={name} class="swatch" title={`Show ${name}`}>
          <input
            type="checkbox"
            style={{ accentColor: `var(--${colour})` }}
            aria-label={`Show ${name}`}
            checked={!hidden.includes(name)}
            onChange={() => toggle(name)}
          />
          <span>{name}</span>
        </label>
      ))}
      <ZoomTools />
    </>
  );
}

export function ScopePanel(): JSX.Element {
  const hidden = useCell(hiddenLanes);
  return <Chart lanes={Object.values(useLanes()).filter(({ name }) => !hidden.includes(name))} />;
}
