// What the handlers of commands have in common.
import { cutToRegister, describeRange, nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import type { Answer } from '../../protocol/frames.js';
import type { Instruction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Axis } from '../axis/axis.js';
import type { AxisLog } from '../diagnostic-log.js';
import type { Interpreter } from './interpreter.js';
import type { Needs } from './parts.js';

/** A status alone, or the `result` of a command that reads something. */
export type Outcome = number | Answer;
export type Handler = (command: Instruction) => Outcome;
export type Handlers = Readonly<Record<number, Handler>>;

/**
 * In place of the status ok: the command has changed nothing that the program can notice, and would do just the same at
 * any time before the next event. It may have raised a diagnostic.
 */
export const UNCHANGED = -1;
export const succeeded = (changesNothing: boolean): number => (changesNothing ? UNCHANGED : Status.ok);

export const result = (value: number): Answer => ({ status: Status.ok, value: value | 0 });

/** The motor number is checked before the type. */
export function onAxis(axes: readonly Axis[], handler: (axis: Axis, command: Instruction) => Outcome): Handler {
  return (command) => {
    const axis = axes[command.motor];
    return axis ? handler(axis, command) : Status.badValue;
  };
}

/** The same command with the accumulator as its value. */
export function fromAccumulator({ state }: Interpreter, handler: Handler): Handler {
  return ({ opcode, type, motor }) => handler({ opcode, type, motor, value: state.accumulator });
}

/** The module checks no range: it cuts the value to the register. */
export function fitRegister(log: AxisLog, spec: ParameterSpec, value: number): number {
  const held = cutToRegister(spec, value);
  const acting = nearestValid(spec, held);
  if (acting !== value && spec.bits < 32) {
    const effects = [held !== value && `cuts it to ${held}`, acting !== held && `treats it as ${acting}`];
    const effect = effects.filter(Boolean).join(' and ');
    log.raise('value-cut', `${spec.title} ${value} is outside ${describeRange(spec)}; the module ${effect}`);
  }
  return held;
}

/** Whether the parameter's access has this letter. One of later firmware draws a note. */
export function allows({ profile, log }: Needs<'profile' | 'log'>, spec: ParameterSpec, access: string): boolean {
  if (!spec.access.includes(access)) return false;
  // Hosts read parameters to find out what a module has, and so a direct read draws no note.
  if (spec.origin === 'later' && (access !== 'R' || log.executingAddress >= 0)) {
    const doubt = `is known only from later firmware; ${profile.firmware.name} may refuse it`;
    log.raise('later-parameter', `parameter ${spec.number} (${spec.title}) ${doubt}`);
  }
  return true;
}
