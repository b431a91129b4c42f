// What a debugger shows beyond the signals.
import { Flag } from './firmware/flags.js';
import type { Needs } from './firmware/parts.js';

export interface Inspection {
  flags: Record<keyof typeof Flag, boolean>;
  /** Return addresses, the outermost call first. */
  stack: number[];
  inHandler: boolean;
  /** Where the handler will return to. */
  interruptedAt: number | undefined;
  /** How many of the calls on the stack were made before the handler began. 0 outside a handler. */
  interruptedDepth: number;
  waiting: boolean;
  downloading: boolean;
  axes: AxisInspection[];
}

export interface AxisInspection {
  searching: boolean;
  stalled: boolean;
  /** How far the shaft is behind the steps that were made since power-up, in microsteps of the present size. */
  lostSteps: number;
}

export function inspect(parts: Needs<'interpreter' | 'axes' | 'ram' | 'clock'>): Inspection {
  const { interpreter, axes, ram, clock } = parts;
  const { flags, stack, inHandler, saved, interruptedDepth } = interpreter.state;
  const named = Object.entries(Flag).map(([name, bit]) => [name, (flags & bit) !== 0]);
  return {
    flags: Object.fromEntries(named),
    stack: [...stack],
    inHandler,
    interruptedAt: inHandler ? saved.pc : undefined,
    interruptedDepth: inHandler ? interruptedDepth : 0,
    waiting: interpreter.isWaiting,
    downloading: ram.downloading,
    axes: axes.map(({ motion, parts: { motor } }) => ({
      searching: motion.search.active,
      stalled: motor.shaft.state.stalled,
      lostSteps: Math.round(motor.lagFineAt(clock.nowUs) / motor.state.finePerStep) + 0,
    })),
  };
}
