// The machine: its drawing, its readings and lamps and, on a twin, the controls of its world.
import type { JSX } from 'preact';
import type { Rig } from '../../../twin/rig.js';
import type { Live } from '../../core/messages.js';
import { attempt, Button } from '../parts/button.js';
import { useCell } from '../state/cell.js';
import { request, setup } from '../state/connection.js';
import { live, profile } from '../state/module.js';
import { Drawing } from './drawing.js';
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

function Lamp({ name, on }: { name: string; on: boolean }): JSX.Element {
  return (
    <li>
      <span class={on ? 'lamp on' : 'lamp'} role="img" aria-label={`${name} is ${on ? 'on' : 'off'}`} />
      {name}
    </li>
  );
}

function Trouble({ now }: { now: Live }): JSX.Element | null {
  if (!now.twin) return null;
  const lost = Math.abs(now.twin.lostSteps);
  const parts = [now.twin.stalled && 'stalled', lost > 0 && `${lost} microsteps lost`].filter(Boolean);
  return parts.length > 0 ? <span class="badge error lost-steps">{parts.join(', ')}</span> : null;
}

function LiveMachine({ rig }: { rig: Rig }): JSX.Element | null {
  const now = useCell(live);
  if (!now) return null;
  const { position, shaft, rpm, current, stallGuard, in0, in1, out0, out1, leftSwitch, rightSwitch } = now.signals;
  return (
    <div class="live-machine">
      <Drawing rig={rig} now={now} />
      <Trouble now={now} />
      <dl class="readings">
        <Reading name="Position" value={position} />
        <Reading
          name={now.twin ? 'Shaft' : 'Travel'}
          value={(shaft * (rig.leadMm ?? 1)).toFixed(2)}
          unit={rig.leadMm ? 'mm' : 'rev'}
        />
        <Reading name="Speed" value={Math.round(rpm)} unit="rpm" />
        <Reading name="Current" value={current.toFixed(2)} unit="A" />
        <Reading name="stallGuard2" value={stallGuard} />
      </dl>
      <ul class="lamps" aria-label="Outputs, inputs and switches">
        <Lamp name="OUT_0" on={out0 === 1} />
        <Lamp name="OUT_1" on={out1 === 1} />
        <Lamp name="IN_0" on={in0 >= profile.digitalThreshold} />
        <Lamp name="IN_1" on={in1 >= profile.digitalThreshold} />
        <Lamp name="Left" on={leftSwitch === 1} />
        <Lamp name="Right" on={rightSwitch === 1} />
      </ul>
    </div>
  );
}

export function MachineView(): JSX.Element | null {
  const all = useCell(setup);
  if (!all) return null;
  const { target, rig, rigName } = all;
  return (
    <section class="machine" aria-label="Machine">
      <div class="bar">
        <h2>Machine</h2>
        <span class="faint clipped grows">{rigName ?? (target.kind === 'twin' ? 'a bare motor' : '')}</span>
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
