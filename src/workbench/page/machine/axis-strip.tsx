// One axis of several in a thin line. A click on it chooses the axis.
import type { JSX } from 'preact';
import { axisValue, chosenAxis } from '../state/module.js';
import { type AxisProps, LEFT_X, usePicture, WIDTH } from './axis-picture.js';

const MIDDLE_Y = 9;

export function AxisStrip(props: AxisProps & { isChosen: boolean }): JSX.Element {
  const { axis, rig, now, isChosen } = props;
  const { x, switches } = usePicture(props);
  const shaft = axisValue(now, axis, 'shaft');
  const { lostSteps = 0, stalled = false } = now.twin?.axes[axis] ?? {};
  const place = rig.leadMm ? `${(shaft * rig.leadMm).toFixed(2)} mm` : `${shaft.toFixed(2)} rev`;
  const choose = (): void => {
    chosenAxis.value = axis;
  };
  return (
    <button type="button" class="axis-strip" aria-pressed={isChosen} onClick={choose}>
      <svg
        class={stalled || lostSteps !== 0 ? 'drawing in-trouble' : 'drawing'}
        viewBox={`0 0 ${WIDTH} 18`}
        role="img"
        aria-label={`Axis ${axis} at ${place}`}
      >
        <text class="name" x={10} y={13}>
          {axis}
        </text>
        <text class="place" x={LEFT_X - 20} y={13}>
          {place}
        </text>
        <path class="base" d={`M${LEFT_X - 12} ${MIDDLE_Y}H${WIDTH - 10}`} />
        {switches.map(({ key, from, to, closed }) => (
          <rect
            key={key}
            class={closed ? 'switch closed' : 'switch'}
            x={from - 3}
            y={2}
            width={to - from + 6}
            height={14}
            rx={2}
          />
        ))}
        <rect class="carriage" x={(x(shaft) - 9).toFixed(2)} y={MIDDLE_Y - 4} width={18} height={8} rx={2} />
      </svg>
    </button>
  );
}
