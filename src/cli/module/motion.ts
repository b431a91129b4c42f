// What `move` and `home` share: their options, the settings they make first, and the report at the end.
import type { Command } from 'commander';
import { AbortError, MotionError } from '../../host/errors.js';
import type { Module } from '../../host/module.js';
import { dropPendingMotion } from '../../host/motion/preconditions.js';
import { parseAcceleration, parseCurrent, parseSpeed } from '../../host/typed-values.js';
import { type Quantity, toInternal, type WritableParameterName } from '../../host/values.js';
import { describeValue, type Scale } from '../../profile/units.js';
import { clearProgress, print, printJson, tell } from '../output.js';
import { type ModuleFlags, parseMs } from './flags.js';

export interface MotionFlags extends ModuleFlags {
  speed?: Quantity;
  acceleration?: Quantity;
  current?: Quantity;
  within?: number;
  encoderCheck: boolean;
}

export function addMotionOptions(command: Command, withinDefault: string): void {
  command
    .option('--speed <speed>', 'set first, in RAM: internal units, or such as 120rpm', parseSpeed)
    .option('--acceleration <rate>', 'likewise, or such as 600rpm/s', parseAcceleration)
    .option('--current <current>', 'likewise, or such as 2.5A', parseCurrent)
    .option('--within <time>', `stop and fail after this long (default: ${withinDefault})`, parseMs)
    .option('--no-encoder-check', 'do not fail when the encoder shows that the shaft stands')
    .option('--json', 'print the result as JSON');
}

/** Checks all settings before it writes any. */
export async function prepareMotion(
  module: Module,
  settings: Partial<Record<WritableParameterName, Quantity>>,
  signal: AbortSignal,
): Promise<void> {
  const session = module.session({ signal });
  // A running program may steer the motor at any time, but it may also only watch the inputs. So this is no error.
  if (await session.programRuns()) {
    tell('warning: the module is running its program, which may move the motor too; "tmcl stop" stops it');
  }
  const checked: [WritableParameterName, number][] = [];
  for (const [name, value] of Object.entries(settings) as [WritableParameterName, Quantity | undefined][]) {
    if (value !== undefined) checked.push([name, await toInternal(session, module.profile.parameter(name), value)]);
  }
  if (checked.length > 0) await dropPendingMotion(session);
  for (const [name, value] of checked) await module.set(name, value, { signal });
}

export function formatPosition({ profile }: Module, position: number, scale: Scale | undefined): string {
  if (!scale) return String(position);
  return `${position} (${describeValue(profile, profile.parameter('actualPosition'), position, scale)})`;
}

/** Runs a motion, and prints where it ended. `done` goes before the position. */
export async function reportMotion(
  module: Module,
  { json }: ModuleFlags,
  scale: Scale | undefined,
  done: string,
  motion: () => Promise<number>,
): Promise<void> {
  try {
    const position = await motion();
    clearProgress();
    if (json) printJson({ ok: true, position });
    else print(`${done} ${formatPosition(module, position, scale)}`);
  } catch (error) {
    clearProgress();
    if (!(error instanceof AbortError || error instanceof MotionError)) throw error;
    // Ctrl-C may have come before the motion began, with the motor still turning from earlier.
    if (error instanceof AbortError) await module.stop();
    const position = await module.get('actualPosition');
    if (json) printJson({ ok: false, position, reason: error instanceof MotionError ? error.reason : 'aborted' });
    if (error instanceof AbortError)
      tell(`interrupted; the motor is stopped at ${formatPosition(module, position, scale)}`);
    throw error;
  }
}
