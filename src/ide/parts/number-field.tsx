// A number that follows the module until the person types in it. Enter, or leaving the field, commits.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { attempt } from './button.js';

interface Props {
  label: string;
  value: number | undefined;
  min: number;
  max: number;
  step?: number;
  commit(value: number): unknown;
}

export function NumberField({ label, value, min, max, step = 1, commit }: Props): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const finish = async (field: HTMLInputElement): Promise<void> => {
    const { value: text, valueAsNumber, validity } = field;
    try {
      if (text === '' || !validity.valid) {
        throw new Error(`${label}: give a ${step === 1 ? 'whole ' : ''}number from ${min} to ${max}`);
      }
      await commit(valueAsNumber);
    } finally {
      setTyped((latest) => (latest === text ? undefined : latest));
    }
  };
  return (
    <input
      type="number"
      class="number"
      aria-label={label}
      title={`${min} to ${max}`}
      min={min}
      max={max}
      step={step}
      value={typed ?? value ?? ''}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onChange={({ currentTarget }) => attempt(() => finish(currentTarget))}
    />
  );
}
