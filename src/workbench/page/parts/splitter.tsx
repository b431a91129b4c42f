// The line between two panes, which sets the size of one of them.
import type { JSX } from 'preact';
import { type Cell, useCell } from '../state/cell.js';

interface Props {
  label: string;
  /** The side of the pane on which the line lies. */
  side: 'top' | 'left' | 'right';
  /** A height is in percent of the desk, and a width in pixels. */
  size: Cell<number>;
  min: number;
  max: number;
}

const GROWING_KEYS = {
  top: { ArrowUp: 5, ArrowDown: -5 },
  left: { ArrowLeft: 20, ArrowRight: -20 },
  right: { ArrowLeft: -20, ArrowRight: 20 },
};

export function Splitter({ label, side, size, min, max }: Props): JSX.Element {
  const now = useCell(size);
  const resize = (wanted: number): void => {
    size.value = Math.round(Math.min(max, Math.max(min, wanted)) * 10) / 10;
  };
  const drag = ({
    currentTarget,
    pointerId,
    clientX,
    clientY,
  }: PointerEvent & { currentTarget: HTMLElement }): void => {
    const desk = currentTarget.closest('.desk')?.getBoundingClientRect();
    if (!desk || !currentTarget.hasPointerCapture(pointerId)) return;
    const share = (100 * (desk.bottom - clientY)) / desk.height;
    resize({ top: share, left: desk.right - clientX, right: clientX - desk.left }[side]);
  };
  return (
    <hr
      class={`splitter ${side}`}
      tabIndex={0}
      aria-label={label}
      aria-orientation={side === 'top' ? 'horizontal' : 'vertical'}
      aria-valuenow={now}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onKeyDown={({ key }) => resize(now + ((GROWING_KEYS[side] as Record<string, number>)[key] ?? 0))}
    />
  );
}
