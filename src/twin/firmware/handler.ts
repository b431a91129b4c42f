// What the handlers of commands have in common.
import { cutToRegister, nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import type { Answer } from '../../protocol/frames.js';
import type { Instruction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Axis } from '../axis/axis.js';
import type { DiagnosticLog } from '../diagnostic-log.js';
import type { Interpreter } from './interpreter.js';
import type { Needs } from './parts.js';

/** A status alone, or the `result` of a command that reads something. */
export type Outcome = number | Answer;
export type Handler = (command: Instruction) => Outcome;
export type Handlers = Readonly<Record<number, Handler>>;
export type Access = 'R' | 'W' | 'E';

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
export function fitRegister(log: DiagnosticLog, spec: ParameterSpec, value: number): number {
  const held = cutToRegister(spec, value);
  const acting = nearestValid(spec, held);
  if (acting !== value && spec.bits < 32) {
    const effects = [held !== value && `cuts it to ${held}`, acting !== held && `treats it as ${acting}`];
    const effect = effects.filter(Boolean).join(' and ');
    log.raise('value-cut', `${spec.title} ${value} is outside ${spec.min} to ${spec.max}; the module ${effect}`);
  }
  return held;
}

/** Hosts read parameters to find out what a module has, and so a direct read draws no note. */
export function noteIfLater({ profile, log }: Needs<'profile' | 'log'>, spec: ParameterSpec, access: Access): void {
  if (spec.origin !== 'later' || (access === 'R' && log.executingAddress < 0)) return;
  const parameter = `parameter ${spec.number} (${spec.title})`;
  log.raise(
    'later-parameter',
    `${parameter} is known only from later firmware; ${profile.firmware.name} may refuse it`,
  );
}
