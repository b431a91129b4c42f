// The lamps of the outputs, the inputs and the switches of one axis.

import type { JSX } from 'preact';
import type { AxisProfile } from '../../../profile/axis-profile.js';
import type { InputName, OutputName } from '../../../profile/ports.js';
import { switchesOf } from '../../../twin/signal-names.js';
import type { Live } from '../../core/messages.js';
import { levelName } from '../scope/lanes.js';
import { useCell } from '../state/cell.js';
import { axisValue, profile } from '../state/module.js';

function Lamp({ name, on, text = name }: { name: string; on: boolean; text?: string }): JSX.Element {
  return (
    <li>
      <span class={on ? 'lamp on' : 'lamp'} role="img" aria-label={`${name} is ${on ? 'on' : 'off'}`} />
      {text}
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
