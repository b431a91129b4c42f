// The scope, with its choice of lanes, zoom and export.
import type { JSX } from 'preact';
import { VARIABLES } from '../../../profile/global-parameters.js';
import { whyNotOnWire } from '../../../recording/wire-signals.js';
import type { Signal } from '../../../twin/api.js';
import { hasSignal, parameterSignal, signalOn } from '../../../twin/signal-names.js';
import { MAX_EXTRA_SIGNALS } from '../../core/limits.js';
import { attempt, Button } from '../parts/button.js';
import { Menu, MenuItem } from '../parts/menu.js';
import { useCell } from '../state/cell.js';
import { request, setup } from '../state/connection.js';
import { profile, useAxis, useIsTwin } from '../state/module.js';
import { rememberedCell } from '../state/storage.js';
import { Chart } from './chart.js';
import { cursors, toggleCursors } from './cursors.js';
import { extraSignals, signalTitle, useExtraLanes, useLanes } from './lanes.js';
import { exportCsv, exportPicture } from './scope-export.js';
import { panBy, showStretch, timeWindow, zoom, zoomBy } from './time-window.js';

/** The Tuning view always shows these, so at first the scope leaves its height to the others. */
const hiddenLanes = rememberedCell<readonly string[]>('hiddenLanes', ['stallGuard', 'stallGuard2', 'Current']);

const record = (signals: Signal[]): void => attempt(() => request('setScopeSignals', { signals }));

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
      <Button
        label="Cursors"
        tip="Measure between two instants. Drag the cursors A and B"
        kind="quiet"
        pressed={useCell(cursors, Boolean)}
        action={toggleCursors}
      />
      <Menu label="Export the scope">
        <MenuItem label="Export the picture" action={exportPicture} />
        <MenuItem label="Export CSV" action={exportCsv} />
      </Menu>
    </>
  );
}

function SignalAdder(): JSX.Element {
  const [axis, isTwin, program] = [useAxis(), useIsTwin(), useCell(setup, (now) => now?.program)];
  const ofAxis = (['target', 'encoder', 'shaft', 'rpm'] as const).filter((signal) => hasSignal(axis, signal));
  const used = program?.variables.map(([, number]) => number) ?? [];
  const others = VARIABLES.map(({ number }) => number).filter((number) => !used.includes(number));
  const groups: Record<string, Signal[]> = {
    Motor: ofAxis.map((signal) => signalOn(axis.number, signal)),
    Program: [...used.map((number) => `var${number}` as const), 'accumulator', 'x', 'pc'],
    Parameters: axis.parameters.map(({ name }) => parameterSignal(axis.number, name)),
    'Other variables': others.map((number) => `var${number}` as const),
  };
  const add = ({ currentTarget }: { currentTarget: HTMLSelectElement }): void => {
    record([...extraSignals(), currentTarget.value as Signal]);
    currentTarget.value = '';
  };
  return (
    <select aria-label="Add a signal" onChange={add}>
      <option value="">Add a signal…</option>
      {Object.entries(groups).map(([title, signals]) => (
        <optgroup key={title} label={title}>
          {signals
            .filter((signal) => isTwin || !whyNotOnWire(profile.value, signal))
            .map((signal) => (
              <option key={signal} value={signal}>
                {signalTitle(signal)}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}

export function ScopeTools(): JSX.Element {
  const [hidden, extra] = [useCell(hiddenLanes), useExtraLanes()];
  const toggle = (name: string): void => {
    hiddenLanes.value = hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name];
  };
  const box = (name: string, checked: boolean, change: () => void): JSX.Element => (
    <label key={name} class="list-row">
      <input type="checkbox" checked={checked} onChange={change} />
      {name}
    </label>
  );
  return (
    <>
      <Menu label="Signals" text="Signals">
        {Object.values(useLanes()).map(({ name }) => box(name, !hidden.includes(name), () => toggle(name)))}
        {extra.map(({ name, signals }) =>
          box(name, true, () => record(extraSignals().filter((signal) => !signals.includes(signal)))),
        )}
        {extra.length < MAX_EXTRA_SIGNALS && <SignalAdder />}
      </Menu>
      <ZoomTools />
    </>
  );
}

export function ScopePanel(): JSX.Element {
  const hidden = useCell(hiddenLanes);
  const { levels, ...lanes } = useLanes();
  const all = [...Object.values(lanes), ...useExtraLanes(), levels].filter((lane) => lane !== undefined);
  return <Chart lanes={all.filter(({ name }) => !hidden.includes(name))} />;
}
