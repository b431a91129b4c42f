// Jogging. The page asks for each short move itself, so the motor stops if anything between here and it fails.
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { Icon } from '../parts/icon.js';
import { Cell, useCell } from '../state/cell.js';
import { request, targetKey } from '../state/connection.js';
import { chosenAxis, stops } from '../state/module.js';
import { announce, complain } from '../state/notices.js';

const RENEWAL_MS = 80;
/** A shorter press hardly moves the motor. */
const CLICK_MS = 150;

let pressedAtMs = 0;

const held = new Cell<{ direction: -1 | 1; hold: string; axis: number } | undefined>(undefined);

function letGo(): void {
  if (held.value) request('endJog', {}).catch(complain);
  held.value = undefined;
}

function release(): void {
  if (held.value && performance.now() - pressedAtMs < CLICK_MS)
    announce('Hold the button to move, or type a distance beside it.');
  letGo();
}

async function press(direction: -1 | 1): Promise<void> {
  if (held.value) return;
  const mine = { direction, hold: Math.random().toString(36), axis: chosenAxis.value };
  [held.value, pressedAtMs] = [mine, performance.now()];
  try {
    // A renewal waits for the one before it, so none can queue up behind a stalled server.
    while (held.value === mine) {
      await Promise.all([request('jog', mine), new Promise((resolve) => setTimeout(resolve, RENEWAL_MS))]);
    }
  } catch (error) {
    if (held.value !== mine) return;
    held.value = undefined;
    complain(error);
  }
}

export function JogButton({ direction }: { direction: -1 | 1 }): JSX.Element {
  useEffect(() => letGo, []);
  const active = useCell(held, (now) => now?.direction === direction);
  const side = direction < 0 ? 'left' : 'right';
  const presses = ({ key }: KeyboardEvent): boolean => key === ' ' || key === 'Enter';
  return (
    <button
      type="button"
      class={`button jog ${side}${active ? ' primary' : ''}`}
      aria-label={`Jog ${side}`}
      title={`Hold to move ${side}`}
      onPointerDown={(event) => event.button === 0 && press(direction)}
      onPointerUp={release}
      onPointerLeave={letGo}
      onPointerCancel={letGo}
      onContextMenu={(event) => event.preventDefault()}
      onKeyDown={(event) => presses(event) && !event.repeat && press(direction)}
      onKeyUp={(event) => presses(event) && letGo()}
      onBlur={() => active && letGo()}
    >
      <Icon name={side} />
      Jog
    </button>
  );
}

// A release that happens elsewhere is never reported to the button.
addEventListener('blur', letGo);
document.addEventListener('visibilitychange', letGo);
chosenAxis.follow(letGo);
targetKey.follow(letGo);
stops.follow(() => {
  held.value = undefined;
});
