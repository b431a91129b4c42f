// The lamps of the outputs, the inputs and the switches of one axis.

import type { JSX } from 'preact';
import type { AxisProfile } from '../../../profile/axis-profile.js';
import { type InputName, type OutputName, PortBank } from '../../../profile/ports.js';
import { formatInstruction, instruction, Opcode } from '../../../protocol/instructions.js';
import { switchesOf } from '../../../twin/signal-names.js';
import type { Live } from '../../core/messages.js';
import { attempt } from '../parts/button.js';
import { levelName } from '../scope/lanes.js';
import { useCell } from '../state/cell.js';
import { request } from '../state/connection.js';
import { axisValue, profile } from '../state/module.js';

/** With `output`, it is a switch for the output of that number. */
function Lamp({
  name,
  on,
  text = name,
  output,
}: {
  name: string;
  on: boolean;
  text?: string;
  output?: number;
}): JSX.Element {
  const lamp = <span class={on ? 'lamp on' : 'lamp'} role="img" aria-label={`${name} is ${on ? 'on' : 'off'}`} />;
  if (output === undefined)
    return (
      <li>
        {lamp}
        {text}
      </li>
    );
  const command = formatInstruction(instruction(Opcode.SIO, output, PortBank.outputs, on ? 0 : 1));
  const label = `Switch ${name} ${on ? 'off' : 'on'}`;
  return (
    <li>
      <button
        type="button"
        class="button"
        aria-label={label}
        title={label}
        onClick={() => attempt(() => request('send', { command }))}
      >
        {lamp}
        {text}
      </button>
    </li>
  );
}

/** Up to this many fit into one row with their full names. */
const MAX_NAMED_PINS = 4;

export function Lamps({ now, axis }: { now: Live; axis: AxisProfile }): JSX.Element {
  const { inputNames, outputNames, inputs, outputs, digitalThreshold } = useCell(profile);
  const areFew = inputs + outputs <= MAX_NAMED_PINS;
  const pins = (names: readonly (InputName | OutputName)[], threshold: number): JSX.Element[] =>
    names.map((pin, number) => (
      <Lamp
        key={pin}
        name={levelName(pin)}
        output={names === outputNames ? number : undefined}
        text={areFew ? undefined : String(number)}
        on={(now.signals[pin] ?? 0) >= threshold}
      />
    ));
  const rows = { OUT: pins(outputNames, 1), IN: pins(inputNames.slice(0, inputs), digitalThreshold) };
  const switches = switchesOf(axis).map((name) => (
    <Lamp key={name} name={levelName(name)} on={axisValue(now, axis.number, name) === 1} />
  ));
  if (areFew)
    return (
      <ul class="lamps" aria-label="Outputs, inputs and switches">
        {[...rows.OUT, ...rows.IN, ...switches]}
      </ul>
    );
  return (
    <div class="lamp-rows">
      {Object.entries(rows).map(([title, lamps]) => (
        <ul key={title} class="lamps" aria-label={title === 'IN' ? 'Inputs' : 'Outputs'} data-title={title}>
          {lamps}
        </ul>
      ))}
      <ul class="lamps switches" aria-label="Switches">
        {switches}
      </ul>
    </div>
  );
}
