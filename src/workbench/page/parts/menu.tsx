// A button that opens a small list over the page.
import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { attempt } from './button.js';
import { Icon } from './icon.js';

const WIDTH_PX = 250;
const MARGIN_PX = 6;

/** With no `text` the button shows three dots. */
export function Menu({
  label,
  text,
  children,
}: {
  label: string;
  text?: string;
  children: ComponentChildren;
}): JSX.Element {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const place = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const { right, top, bottom } = currentTarget.getBoundingClientRect();
    const opensUp = top > innerHeight - bottom;
    Object.assign(list.current?.style ?? {}, {
      width: `${WIDTH_PX}px`,
      left: `${Math.max(MARGIN_PX, right - WIDTH_PX)}px`,
      top: opensUp ? 'auto' : `${bottom + 2}px`,
      bottom: opensUp ? `${innerHeight - top + 2}px` : 'auto',
      maxHeight: `${(opensUp ? top : innerHeight - bottom) - MARGIN_PX}px`,
    });
  };
  return (
    <>
      <button
        type="button"
        class={text ? 'button quiet' : 'button quiet icon-only'}
        aria-label={label}
        title={label}
        popovertarget={id}
        onClick={place}
      >
        {text}
        <Icon name={text ? 'down' : 'more'} />
      </button>
      <div id={id} ref={list} class="menu" popover="auto">
        {children}
      </div>
    </>
  );
}

export function MenuItem({ label, action }: { label: string; action(): unknown }): JSX.Element {
  const choose = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    currentTarget.closest<HTMLElement>('.menu')?.hidePopover();
    attempt(action);
  };
  return (
    <button type="button" class="list-row" onClick={choose}>
      {label}
    </button>
  );
}
