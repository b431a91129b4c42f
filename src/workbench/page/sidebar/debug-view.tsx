// The interpreter's state: registers, flags, call stack and variables.
import type { JSX } from 'preact';
import { callStack, labelAbove, SHOWN_FLAGS } from '../../../debugger/program-state.js';
import { VARIABLES } from '../../../profile/global-parameters.js';
import type { ParameterSpec } from '../../../profile/parameter.js';
import type { Live, LoadedProgram, TwinInsight } from '../../core/messages.js';
import { attempt } from '../parts/button.js';
import { NumberField } from '../parts/number-field.js';
import { useCell } from '../state/cell.js';
import { setup } from '../state/connection.js';
import { placeOf } from '../state/debugging.js';
import { live, useIsStale } from '../state/module.js';
import { writeParameter } from '../state/parameters.js';
import { open } from '../state/tabs.js';
import { BreakpointList } from './breakpoint-list.js';

function Value({ name, value }: { name: string; value: number | undefined }): JSX.Element {
  return (
    <div>
      <dt class="clipped">{name}</dt>
      <dd title={value === undefined ? undefined : `$${(value >>> 0).toString(16).toUpperCase()}`}>{value ?? '–'}</dd>
    </div>
  );
}

function Variable({ name, number, value }: { name: string; number: number; value: number | undefined }): JSX.Element {
  const spec = VARIABLES[number] as ParameterSpec;
  return (
    <div>
      <dt class="clipped" title={`user variable ${number}`}>
        {name}
      </dt>
      <dd>
        <NumberField
          label={name}
          value={value}
          min={spec.min}
          max={spec.max}
          commit={(text) => writeParameter(spec, text)}
        />
      </dd>
    </div>
  );
}

function Flags({ flags }: Pick<TwinInsight, 'flags'>): JSX.Element {
  return (
    <ul class="flags" aria-label="Flags">
      {Object.entries(SHOWN_FLAGS).map(([name, flag]) => (
        <li key={name} class={flags[flag] ? 'set' : ''} title={flag}>
          {name}
          <span class="unseen">{flags[flag] ? ' set' : ' clear'}</span>
        </li>
      ))}
    </ul>
  );
}

function CallStack({ now, program }: { now: Live; program?: LoadedProgram }): JSX.Element {
  // A handler comes and goes too fast to be read while the program runs.
  const frames = (now.state === 'stopped' ? [] : callStack(now.signals.pc, now.twin)).filter(
    ({ isInterrupted }) => !isInterrupted || now.state === 'paused',
  );
  return (
    <ol aria-label="Call stack">
      {frames.map(({ address, isInterrupted }, depth) => {
        const place = placeOf(address);
        const name = program ? labelAbove(program.labels, address) : `address ${address}`;
        const show = (): unknown => place && open(place.file, { line: place.line, focus: true });
        return (
          <li key={depth}>
            <button type="button" class="list-row spread" onClick={() => attempt(show)}>
              <span class="clipped">{isInterrupted ? `${name} (interrupted)` : name}</span>
              {place && <span class="faint clipped">{`${place.file.split('/').at(-1)}:${place.line}`}</span>}
            </button>
          </li>
        );
      })}
      {frames.length === 0 && <li class="hint">No program is running.</li>}
    </ol>
  );
}

function stateText({ state, twin }: Live): string {
  if (state === 'stopped') return twin?.frozen ? 'frozen' : state;
  return state;
}

export function DebugView(): JSX.Element {
  const now = useCell(live);
  const isStale = useIsStale();
  const program = useCell(setup, (all) => all?.program);
  const named = program?.variables ?? [];
  const others = Object.keys(now?.variables ?? {})
    .map(Number)
    .filter((number) => !named.some(([, n]) => n === number));
  const variables = [...named, ...others.map((number) => [`var${number}`, number] as const)];
  return (
    <section class="debug" aria-label="Debugger">
      <div class="bar">
        <h2>Program</h2>
        {now && (
          <span class={`badge ${isStale ? 'warning' : now.state}`} data-testid="state">
            {isStale ? 'unknown' : stateText(now)}
          </span>
        )}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="scrolls" tabIndex={0}>
        {now?.state === 'paused' && !now.twin && (
          <p class="strip warning">A paused program leaves the motor running.</p>
        )}
        <dl class="values">
          <Value name="Accumulator" value={now?.signals.accumulator} />
          <Value name="X" value={now?.signals.x} />
          <Value name="Address" value={now?.signals.pc} />
        </dl>
        {now?.twin && <Flags flags={now.twin.flags} />}
        <h3>Variables</h3>
        <dl class="values">
          {variables.map(([name, number]) => (
            <Variable key={number} name={name} number={number} value={now?.variables[number] ?? (now?.twin && 0)} />
          ))}
        </dl>
        {variables.length === 0 && <p class="hint">None in use.</p>}
        <h3>{now?.twin ? 'Call stack' : 'Current line'}</h3>
        {now && <CallStack now={now} program={program} />}
        {now?.twin && <BreakpointList />}
        {now && !now.twin && <p class="hint">A real module offers no flags, call stack, breakpoints or step back.</p>}
      </div>
    </section>
  );
}
