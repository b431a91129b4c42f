// The breakpoints, each with a field for its condition.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Breakpoint } from '../../../debugger/breakpoints.js';
import { parseCondition } from '../../../debugger/condition.js';
import { lastPartOf } from '../files/paths.js';
import { attempt, Button } from '../parts/button.js';
import { assemblyFor, profileOf, rigOf } from '../state/analysis.js';
import { useCell } from '../state/cell.js';
import { breakpoints, changeBreakpoint } from '../state/debugging.js';
import { load } from '../state/documents.js';
import { messageOf } from '../state/notices.js';
import { open } from '../state/tabs.js';

function Row({ breakpoint }: { breakpoint: Breakpoint }): JSX.Element {
  const { file, line, condition = '' } = breakpoint;
  const [refused, setRefused] = useState<{ text: string; cause: string }>();
  const place = `${lastPartOf(file)}:${line}`;
  const commit = async (text: string): Promise<void> => {
    try {
      await load(file);
      const program = assemblyFor(file);
      if (text !== '') parseCondition(text, { program, profile: profileOf(program), rig: rigOf(program) });
      changeBreakpoint(breakpoint, { file, line, condition: text || undefined });
      setRefused(undefined);
    } catch (error) {
      setRefused({ text, cause: messageOf(error) });
    }
  };
  return (
    <li>
      <div class="row">
        <button type="button" class="list-row clipped" onClick={() => attempt(() => open(file, { line, focus: true }))}>
          {place}
        </button>
        <Button
          label={`Remove the breakpoint at ${place}`}
          icon="close"
          iconOnly
          kind="quiet"
          action={() => changeBreakpoint(breakpoint)}
        />
      </div>
      <input
        key={condition}
        class="code"
        aria-label={`Condition of the breakpoint at ${place}`}
        aria-invalid={refused !== undefined}
        placeholder="only if: Count == 3"
        title="Such as Count == 3, accumulator < 0, or position > 20mm and in0 == high"
        autocomplete="off"
        spellcheck={false}
        defaultValue={refused?.text ?? condition}
        onChange={({ currentTarget }) => commit(currentTarget.value.trim())}
      />
      {refused && <p class="hint bad">{refused.cause}</p>}
    </li>
  );
}

export function BreakpointList(): JSX.Element {
  const all = useCell(breakpoints);
  return (
    <>
      <h3>Breakpoints</h3>
      <ul class="breakpoints" aria-label="Breakpoints">
        {all.map((breakpoint) => (
          <Row key={`${breakpoint.file}:${breakpoint.line}`} breakpoint={breakpoint} />
        ))}
        {all.length === 0 && <li class="hint">Click a line number to set one.</li>}
      </ul>
    </>
  );
}
