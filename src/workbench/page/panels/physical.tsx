// A parameter's value in physical units, by the module's present divisors.
import type { JSX } from 'preact';
import type { ParameterSpec } from '../../../profile/parameter.js';
import { describeValue } from '../../../profile/units.js';
import { useCell } from '../state/cell.js';
import { live, profile, scaleOf } from '../state/module.js';

export function Physical({ spec, value }: { spec: ParameterSpec; value: number | undefined }): JSX.Element {
  const text = useCell(live, (now) => {
    const scale = scaleOf(now, spec.axis);
    return scale && value !== undefined ? describeValue(profile.value, spec, value, scale) : undefined;
  });
  return <span class="physical">{text}</span>;
}
