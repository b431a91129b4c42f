// A number that follows the module until the person types in it. Enter, or leaving the field, commits.
// It is a text field, since a browser's number field drops the letters of a unit: 2A would become 2.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { attempt } from './button.js';

interface Props {
  label: string;
  value: number | undefined;
  min: number;
  max: number;
  /** What the arrow keys add or take away. */
  step?: number;
  /** Gets the text as it was typed, with any unit, and must refuse what it cannot use. */
  commit(text: string): unknown;
}

export function NumberField({ label, value, min, max, step = 1, commit }: Props): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const finish = async (text: string): Promise<void> => {
    setTyped(text);
    try {
      await commit(text);
    } finally {
      setTyped((latest) => (latest === text ? undefined : latest));
    }
  };
  const stepByKey = (event: KeyboardEvent): void => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const next = Number(typed ?? value) + (direction ?? Number.NaN) * step;
    if (!(next >= min && next <= max)) return;
    event.preventDefault();
    attempt(() => finish(String(Number(next.toFixed(6)))));
  };
  return (
    <input
      role="spinbutton"
      class="number"
      aria-label={label}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={value}
      title={`${min} to ${max}`}
      autocomplete="off"
      spellcheck={false}
      value={typed ?? value ?? ''}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onKeyDown={stepByKey}
      onChange={({ currentTarget }) => attempt(() => finish(currentTarget.value))}
    />
  );
}
