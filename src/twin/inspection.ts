// What a debugger shows beyond the signals.
import type { Board } from './board.js';
import { Flag } from './firmware/flags.js';

export interface Inspection {
  flags: Record<keyof typeof Flag, boolean>;
  /** Return addresses, the outermost call first. */
  stack: number[];
  inHandler: boolean;
  /** Where the handler will return to. */
  interruptedAt: number | undefined;
  waiting: boolean;
  searching: boolean;
  downloading: boolean;
  stalled: boolean;
  /** How far the shaft is behind the steps that were made since power-up, in microsteps of the present size. */
  lostSteps: number;
}

export function inspect({ interpreter, motion, ram, clock }: Board): Inspection {
  const { flags, stack, inHandler, saved } = interpreter.state;
  const { drive } = motion;
  const named = Object.entries(Flag).map(([name, bit]) => [name, (flags & bit) !== 0]);
  return {
    flags: Object.fromEntries(named),
    stack: [...stack],
    inHandler,
    interruptedAt: inHandler ? saved.pc : undefined,
    waiting: interpreter.isWaiting,
    searching: motion.search.active,
    downloading: ram.downloading,
    stalled: drive.shaft.state.stalled,
    lostSteps: Math.round(drive.lagFineAt(clock.nowUs) / drive.state.finePerStep) + 0,
  };
}
