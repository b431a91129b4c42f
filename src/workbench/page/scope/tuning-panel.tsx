// The stallGuard2 and coolStep settings beside the reading that they act on.
import type { JSX } from 'preact';
import type { AxisParameterName } from '../../../profile/axis-parameters.js';
import type { ParameterSpec } from '../../../profile/parameter.js';
import { JogButtons } from '../panels/jog-buttons.js';
import { Physical } from '../panels/physical.js';
import { NumberField } from '../parts/number-field.js';
import { Slider } from '../parts/slider.js';
import { profile, useIsTwin } from '../state/module.js';
import { useParameters, writeParameter } from '../state/parameters.js';
import { Chart, LANES } from './chart.js';
import type { Threshold } from './lane-plot.js';
import { ZoomTools } from './scope-panel.js';

/** The driver compares the reading with its coolStep settings times this. */
const READING_PER_COUNT = 32;

type Labels = Partial<Record<AxisParameterName, string>>;

const STALL_GUARD: Labels = {
  stallGuardThreshold: 'Threshold',
  stallGuardFilter: 'Filter',
  stopOnStall: 'Stop on stall',
  maxCurrent: 'Run current',
};
const COOL_STEP: Labels = {
  coolStepHysteresisStart: 'Start (SEMIN)',
  coolStepHysteresis: 'Width (SEMAX)',
  coolStepUpStep: 'Step up (SEUP)',
  coolStepDownStep: 'Step down (SEDN)',
  coolStepMinCurrent: 'Floor (SEIMIN)',
  coolStepThresholdSpeed: 'From speed',
  slowRunCurrent: 'Current below it',
};

const specsOf = (labels: Labels): ParameterSpec<AxisParameterName>[] =>
  Object.keys(labels).map((name) => profile.parameter(name as AxisParameterName));
const SPECS = [...specsOf(STALL_GUARD), ...specsOf(COOL_STEP)];
const TUNING_LANES = [{ ...LANES.stallGuard, weight: 3.5 }, LANES.current, LANES.speed];

function thresholdsOf(start: number, width: number): Threshold[] {
  const stall: Threshold = { level: 0, text: 'stall', side: 'above' };
  if (start === 0) return [stall];
  const [low, high] = [READING_PER_COUNT * start, READING_PER_COUNT * (start + width + 1)];
  return [
    stall,
    { level: low, text: `current rises below ${low}`, side: low < 128 ? 'above' : 'below' },
    { level: high, text: `current falls from ${high}`, side: high > 896 ? 'below' : 'above' },
  ];
}

export function TuningTools(): JSX.Element {
  return (
    <>
      <JogButtons />
      <ZoomTools />
    </>
  );
}

export function TuningPanel(): JSX.Element {
  const values = useParameters(SPECS);
  const twin = useIsTwin();
  const rows = (labels: Labels): JSX.Element[] =>
    specsOf(labels).map((spec) => {
      const { title, number, min, max, help, name } = spec;
      const value = values.get(spec) ?? undefined;
      const commit = (chosen: number | string): unknown => writeParameter(spec, chosen);
      return (
        <div key={name} class="setting" title={`${number}: ${title}. ${help}`}>
          <span>{labels[name]}</span>
          <Slider label={`${title} slider`} value={value ?? 0} min={min} max={max} commit={commit} onRelease={!twin} />
          <NumberField label={title} value={value} min={min} max={max} commit={commit} />
          <Physical spec={spec} value={value} />
        </div>
      );
    });
  const setting = (name: AxisParameterName): number => values.get(profile.parameter(name)) ?? 0;
  return (
    <div class="tuning">
      <Chart
        lanes={TUNING_LANES}
        thresholds={thresholdsOf(setting('coolStepHysteresisStart'), setting('coolStepHysteresis'))}
      />
      <div class="settings scrolls">
        <h3>stallGuard2</h3>
        {rows(STALL_GUARD)}
        <h3>coolStep</h3>
        {rows(COOL_STEP)}
      </div>
    </div>
  );
}
