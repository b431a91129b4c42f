// A slider that follows the module, except while the person is moving it.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { attempt } from './button.js';

/** Long enough for the module's own value to have come back. */
const SETTLE_MS = 500;

interface Props {
  label: string;
  value: number;
  min: number;
  max: number;
  step?: number;
  commit(value: number): unknown;
  /** Commits only when the thumb is let go, for a module on a slow line. */
  onRelease?: boolean;
}

export function Slider({ label, value, min, max, step = 1, commit, onRelease }: Props): JSX.Element {
  const [held, setHeld] = useState<{ value: number; released: boolean }>();
  useEffect(() => {
    if (!held?.released) return undefined;
    const timer = setTimeout(() => setHeld(undefined), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [held]);
  const move = ({ valueAsNumber }: HTMLInputElement, released: boolean): void => {
    setHeld({ value: valueAsNumber, released: released || !onRelease });
    if (released === Boolean(onRelease)) attempt(() => commit(valueAsNumber));
  };
  return (
    <input
      type="range"
      aria-label={label}
      min={min}
      max={max}
      step={step}
      value={held?.value ?? value}
      onInput={(event) => move(event.currentTarget, false)}
      onChange={(event) => move(event.currentTarget, true)}
    />
  );
}
