// Chooses the axis that the panels are about.
import type { JSX } from 'preact';
import { useCell } from '../state/cell.js';
import { chosenAxis, profile } from '../state/module.js';

export function AxisPicker(): JSX.Element | null {
  const { axisProfiles } = useCell(profile);
  const chosen = useCell(chosenAxis);
  if (axisProfiles.length === 1) return null;
  const choose = ({ currentTarget }: { currentTarget: HTMLSelectElement }): void => {
    chosenAxis.value = Number(currentTarget.value);
  };
  return (
    <select aria-label="Axis shown" value={chosen} onChange={choose}>
      {axisProfiles.map(({ number }) => (
        <option key={number} value={number}>{`Axis ${number}`}</option>
      ))}
    </select>
  );
}
