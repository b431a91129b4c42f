// What `move` and `home` share: their options, the settings they make first, and the report at the end.
import type { Command } from 'commander';
import type { Axis } from '../../host/axis.js';
import { AbortError, MotionError } from '../../host/errors.js';
import { withParameter } from '../../host/identity.js';
import { fullStop } from '../../host/motion/full-stop.js';
import { dropPendingMotion } from '../../host/motion/preconditions.js';
import { parseAcceleration, parseCurrent, parseSpeed } from '../../host/typed-values.js';
import { type Quantity, toInternal, type WritableParameterName } from '../../host/values.js';
import { describeValue, type Scale } from '../../profile/units.js';
import { clearProgress, print, printJson, tell } from '../output.js';
import { addAxisOption, type ModuleFlags, parseMs } from './flags.js';

export interface MotionFlags extends ModuleFlags {
  speed?: Quantity;
  acceleration?: Quantity;
  current?: Quantity;
  within?: number;
  encoderCheck: boolean;
}

export function addMotionOptions(command: Command, withinDefault: string): void {
  addAxisOption(command);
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
  axis: Axis,
  settings: Partial<Record<WritableParameterName, Quantity>>,
  signal: AbortSignal,
): Promise<void> {
  const session = axis.session({ signal });
  // A running program may steer the motor at any time, but it may also only watch the inputs. So this is no error.
  if (await session.programRuns()) {
    tell('warning: the module is running its program, which may move the motor too; "tmcl stop" stops it');
  }
  const checked: [WritableParameterName, number][] = [];
  for (const [name, value] of Object.entries(settings) as [WritableParameterName, Quantity | undefined][]) {
    if (value !== undefined)
      checked.push([name, await withParameter(session, name, (spec) => toInternal(session, spec, value))]);
  }
  if (typeof settings.maxCurrent === 'object' && session.profile.currentCaveat)
    tell(`warning: ${session.profile.currentCaveat}`);
  if (checked.length > 0) await dropPendingMotion(session);
  for (const [name, value] of checked) await axis.set(name, value, { signal });
}

export function formatPosition({ profile }: Axis, position: number, scale: Scale | undefined): string {
  if (!scale) return String(position);
  return `${position} (${describeValue(profile, profile.parameter('actualPosition'), position, scale)})`;
}

/** Runs a motion, and prints where it ended. `done` goes before the position. */
export async function reportMotion(
  axis: Axis,
  { json }: ModuleFlags,
  scale: Scale | undefined,
  done: string,
  motion: () => Promise<number>,
): Promise<void> {
  try {
    const position = await motion();
    clearProgress();
    if (json) printJson({ ok: true, position });
    else
      print(`${axis.profile.axes > 1 ? `axis ${axis.motor}: ` : ''}${done} ${formatPosition(axis, position, scale)}`);
  } catch (error) {
    clearProgress();
    if (!(error instanceof AbortError || error instanceof MotionError)) throw error;
    // Ctrl-C may have come before the motion began, with the motor still turning from earlier.
    if (error instanceof AbortError) await fullStop(axis.link);
    const position = await axis.get('actualPosition');
    if (json) printJson({ ok: false, position, reason: error instanceof MotionError ? error.reason : 'aborted' });
    if (error instanceof AbortError)
      tell(`interrupted; the motor is stopped at ${formatPosition(axis, position, scale)}`);
    throw error;
  }
}
