// Two cursors across the scope, for measuring the time and the change between two instants.
import type { JSX } from 'preact';
import { Cell, useCell } from '../state/cell.js';
import { showStretch, timeWindow, zoom } from './time-window.js';

/** Their times in microseconds. */
export const cursors = new Cell<readonly [a: number, b: number] | undefined>(undefined);

/** They hold the picture, or it would run away under them. */
export function toggleCursors(): void {
  const [fromUs, toUs] = timeWindow();
  const thirdUs = (toUs - fromUs) / 3;
  if (!cursors.value) showStretch(fromUs, toUs);
  cursors.value = cursors.value ? undefined : [fromUs + thirdUs, toUs - thirdUs];
}

zoom.follow(() => {
  if (zoom.value.heldAtUs === undefined) cursors.value = undefined;
});

export const formatSeconds = (us: number): string =>
  Math.abs(us) < 1e6 ? `${(us / 1e3).toFixed(1)} ms` : `${(us / 1e6).toFixed(3)} s`;

export function Cursors(): JSX.Element | null {
  const times = useCell(cursors);
  if (!times) return null;
  const [fromUs, toUs] = timeWindow();
  const spanUs = toUs - fromUs;
  const inWindow = (us: number): number => Math.min(toUs, Math.max(fromUs, us));
  const put = (index: number, us: number): void => {
    cursors.value = index === 0 ? [inWindow(us), times[1]] : [times[0], inWindow(us)];
  };
  const drag = (
    index: number,
    { currentTarget, pointerId, clientX }: PointerEvent & { currentTarget: HTMLElement },
  ): void => {
    const area = currentTarget.parentElement?.getBoundingClientRect();
    if (area && currentTarget.hasPointerCapture(pointerId))
      put(index, fromUs + (spanUs * (clientX - area.left)) / area.width);
  };
  return (
    <div class="cursors">
      {times.map((us, index) => (
        <div
          key={index}
          class="cursor"
          role="slider"
          tabIndex={0}
          aria-label={`Cursor ${'AB'[index]}`}
          aria-valuemin={fromUs / 1e6}
          aria-valuemax={toUs / 1e6}
          aria-valuenow={us / 1e6}
          data-name={'AB'[index]}
          style={{ left: `${(100 * (inWindow(us) - fromUs)) / spanUs}%` }}
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={(event) => drag(index, event)}
          onKeyDown={({ key }) => put(index, us + (({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0) * spanUs) / 200)}
        />
      ))}
    </div>
  );
}
