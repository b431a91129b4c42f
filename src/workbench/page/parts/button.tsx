// A button whose action may fail, in which case the page says why.
import type { JSX } from 'preact';
import { complain, notice } from '../state/notices.js';
import { Icon, type IconName } from './icon.js';

interface Props {
  label: string;
  action(): unknown;
  icon?: IconName;
  /** Shows the icon alone; the label becomes its name and its tip. */
  iconOnly?: boolean;
  /** Tells buttons with one label apart, for those who cannot see their row. */
  name?: string;
  tip?: string;
  kind?: 'primary' | 'quiet';
  disabled?: boolean;
  pressed?: boolean;
}

/** Runs what a person asked for, and shows a failure. A success takes an earlier failure away. */
export function attempt(action: () => unknown): void {
  const before = notice.value;
  new Promise((resolve) => resolve(action())).then(() => {
    if (before?.kind === 'failure' && notice.value === before) notice.value = undefined;
  }, complain);
}

export function Button({ label, action, icon, iconOnly, name, tip, kind, disabled, pressed }: Props): JSX.Element {
  return (
    <button
      type="button"
      class={`button ${kind ?? ''}${iconOnly ? ' icon-only' : ''}`}
      aria-label={name ?? (iconOnly ? label : undefined)}
      aria-pressed={pressed}
      // Not `disabled`: a button that its own action turns off would drop the keyboard's focus.
      aria-disabled={disabled}
      title={tip ?? (iconOnly ? label : undefined)}
      onClick={() => disabled || attempt(action)}
    >
      {icon && <Icon name={icon} />}
      {!iconOnly && <span>{label}</span>}
    </button>
  );
}
