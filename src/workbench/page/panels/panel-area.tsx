// The lower part of the window: one panel at a time, with its tools beside the tabs.
import type { FunctionComponent, JSX } from 'preact';
import { Button } from '../parts/button.js';
import { moveFocus } from '../parts/roving-focus.js';
import { ScopePanel, ScopeTools } from '../scope/scope-panel.js';
import { TuningPanel, TuningTools } from '../scope/tuning-panel.js';
import { useCell } from '../state/cell.js';
import { type PanelName, panel, panelMaximised, panelShare } from '../state/layout.js';
import { AxisPicker } from './axis-picker.js';
import { DirectPanel } from './direct-panel.js';
import { ParametersPanel, ParameterTools } from './parameters-panel.js';
import { ProblemCount, ProblemsPanel } from './problems-panel.js';
import { TestsPanel, TestTools } from './tests-panel.js';
import { TrafficPanel, TrafficTools } from './traffic-panel.js';

const [MIN_SHARE, MAX_SHARE] = [15, 75];

const PANELS: Record<PanelName, { Body: FunctionComponent; Tools?: FunctionComponent; ofAnAxis?: true }> = {
  Scope: { Body: ScopePanel, Tools: ScopeTools, ofAnAxis: true },
  Tuning: { Body: TuningPanel, Tools: TuningTools, ofAnAxis: true },
  'Direct mode': { Body: DirectPanel, ofAnAxis: true },
  Traffic: { Body: TrafficPanel, Tools: TrafficTools },
  Parameters: { Body: ParametersPanel, Tools: ParameterTools, ofAnAxis: true },
  Tests: { Body: TestsPanel, Tools: TestTools },
  Problems: { Body: ProblemsPanel },
};

function resize(share: number): void {
  panelShare.value = Math.round(Math.min(MAX_SHARE, Math.max(MIN_SHARE, share)) * 10) / 10;
}

function Splitter(): JSX.Element {
  const share = useCell(panelShare);
  const drag = ({ currentTarget, pointerId, clientY }: PointerEvent & { currentTarget: HTMLElement }): void => {
    const desk = currentTarget.closest('.desk')?.getBoundingClientRect();
    if (desk && currentTarget.hasPointerCapture(pointerId)) resize((100 * (desk.bottom - clientY)) / desk.height);
  };
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label="Height of the panel"
      aria-valuenow={share}
      aria-valuemin={MIN_SHARE}
      aria-valuemax={MAX_SHARE}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onKeyDown={({ key }) => resize(share + ({ ArrowUp: 5, ArrowDown: -5 }[key] ?? 0))}
    />
  );
}

export function PanelArea(): JSX.Element {
  const front = useCell(panel);
  const maximised = useCell(panelMaximised);
  const { Body, Tools, ofAnAxis } = PANELS[front] ?? PANELS.Scope;
  const choose = (name: PanelName) => (): void => {
    panel.value = name;
  };
  const toggleSize = (): void => {
    panelMaximised.value = !maximised;
  };
  return (
    <section class="panel-area" aria-label="Panels">
      {!maximised && <Splitter />}
      <div class="bar tab-bar">
        <div class="panel-tabs" role="tablist" aria-label="Panels">
          {(Object.keys(PANELS) as PanelName[]).map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              aria-selected={name === front}
              aria-controls="panel"
              tabIndex={name === front ? 0 : -1}
              onClick={choose(name)}
              onKeyDown={(event) => moveFocus(event, '[role=tablist]', 'ArrowLeft', 'ArrowRight')?.click()}
            >
              {name}
              {name === 'Problems' && <ProblemCount />}
            </button>
          ))}
        </div>
        {ofAnAxis && <AxisPicker />}
        {Tools && <Tools />}
        <Button
          label={maximised ? 'Restore the panel' : 'Maximise the panel'}
          icon={maximised ? 'down' : 'up'}
          iconOnly
          kind="quiet"
          action={toggleSize}
        />
      </div>
      <div id="panel" class="panel" role="tabpanel" aria-label={front}>
        <Body />
      </div>
    </section>
  );
}
