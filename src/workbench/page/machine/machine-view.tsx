// The machine: its drawing, its readings and lamps and, on a twin, the controls of its world.
import type { JSX } from 'preact';
import type { AxisSignal } from '../../../twin/api.js';
import { axisRigOf, type Rig } from '../../../twin/rig.js';
import type { Live } from '../../core/messages.js';
import { attempt, Button } from '../parts/button.js';
import { showsCurrent } from '../scope/lanes.js';
import { useCell } from '../state/cell.js';
import { request, setup } from '../state/connection.js';
import { axisValue, live, profile, useAxis } from '../state/module.js';
import { AxisStrip } from './axis-strip.js';
import { Drawing } from './drawing.js';
import { Lamps } from './lamps.js';
import { WorldControls } from './world-controls.js';

function Reading({ name, value, unit }: { name: string; value: string | number; unit?: string }): JSX.Element {
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        <span data-testid={name}>{value}</span>
        {unit && <small> {unit}</small>}
      </dd>
    </div>
  );
}

function Trouble({ now, axis }: { now: Live; axis: number }): JSX.Element | null {
  const { lostSteps = 0, stalled = false } = now.twin?.axes[axis] ?? {};
  const parts = [stalled && 'stalled', lostSteps !== 0 && `${Math.abs(lostSteps)} microsteps lost`].filter(Boolean);
  return parts.length > 0 ? <span class="badge error lost-steps">{parts.join(', ')}</span> : null;
}

function LiveMachine({ rig }: { rig: Rig }): JSX.Element | null {
  const [now, { axisProfiles, driver }, chosen] = [useCell(live), useCell(profile), useAxis()];
  if (!now) return null;
  const axis = chosen.number;
  const value = (signal: AxisSignal): number => axisValue(now, axis, signal);
  const { leadMm } = axisRigOf(rig, axis);
  return (
    <div class="live-machine">
      {axisProfiles.length > 1 &&
        axisProfiles.map(({ number }) => (
          <AxisStrip key={number} axis={number} rig={axisRigOf(rig, number)} now={now} isChosen={number === axis} />
        ))}
      <div class="chosen-axis">
        <Drawing key={axis} axis={axis} rig={axisRigOf(rig, axis)} now={now} />
        <Trouble now={now} axis={axis} />
      </div>
      <dl class="readings">
        <Reading name="Position" value={value('position')} />
        <Reading
          name={now.twin ? 'Shaft' : 'Travel'}
          value={(value('shaft') * (leadMm ?? 1)).toFixed(2)}
          unit={leadMm ? 'mm' : 'rev'}
        />
        <Reading name="Speed" value={Math.round(value('rpm'))} unit="rpm" />
        {showsCurrent(chosen, now.twin !== undefined) && (
          <Reading name="Current" value={value('current').toFixed(2)} unit="A" />
        )}
        {chosen.hasDriver && <Reading name={driver.stallDetection} value={value('stallGuard')} />}
      </dl>
      <Lamps now={now} axis={chosen} />
    </div>
  );
}

export function MachineView(): JSX.Element | null {
  const all = useCell(setup);
  if (!all) return null;
  const { target, module, rig, rigName } = all;
  return (
    <section class="machine" aria-label="Machine">
      <div class="bar">
        <h2>Machine</h2>
        <span class="faint clipped grows">
          {rigName ?? (target.kind === 'twin' ? (module.axes > 1 ? 'bare motors' : 'a bare motor') : '')}
        </span>
        {target.kind === 'twin' && target.modules > 1 && (
          <select
            aria-label="Module shown"
            value={target.number}
            onChange={({ currentTarget }) =>
              attempt(() => request('showModule', { number: Number(currentTarget.value) }))
            }
          >
            {Array.from({ length: target.modules }, (_, index) => (
              <option key={index} value={index + 1}>{`Module ${index + 1}`}</option>
            ))}
          </select>
        )}
        {target.kind === 'twin' && (
          <Button label="Power cycle" icon="power" kind="quiet" action={() => request('powerCycle', {})} />
        )}
      </div>
      <div class="scrolls">
        <LiveMachine rig={rig} />
        {target.kind === 'twin' ? (
          <WorldControls />
        ) : (
          <p class="hint">The drawing follows the step counter, so lost steps do not show.</p>
        )}
      </div>
    </section>
  );
}
