// Commands and replies in words.
import { END_MARK } from '../../../host/program-memory.js';
import { cutToRegister } from '../../../profile/parameter.js';
import { describeValue } from '../../../profile/units.js';
import { RAW_COMMANDS } from '../../../protocol/boot-loader.js';
import type { Answer } from '../../../protocol/frames.js';
import {
  formatInstruction,
  type Instruction,
  instructionSpec,
  Opcode,
  sameInstruction,
} from '../../../protocol/instructions.js';
import { Status, statusText } from '../../../protocol/status.js';
import type { Live } from '../../core/messages.js';
import { profile, scaleOf } from '../state/module.js';

/** What the command is about, such as "maximum positioning speed". */
export function subjectOf(command: Instruction): string {
  const { opcode } = command;
  if (sameInstruction(command, END_MARK)) return 'the mark after the last instruction of a program';
  const port = opcode === Opcode.GIO || opcode === Opcode.SIO ? profile.value.portOf(command) : undefined;
  return (
    (profile.value.parameterOf(command) ?? port)?.title ??
    (instructionSpec(opcode) ?? RAW_COMMANDS.get(opcode))?.help ??
    'an unknown instruction'
  );
}

/** Such as "ok: 1000 (143 rpm)". */
export function describeAnswer(command: Instruction, answer: Answer | undefined, now?: Live): string {
  if (!answer) return 'no reply';
  const { status, value, text, cell } = answer;
  if (text !== undefined || cell) return `ok: ${cell ? formatInstruction(cell) : text}`;
  if (status !== Status.ok) return `status ${status}: ${statusText(status)}`;
  const carriesValue = [Opcode.GAP, Opcode.SAP, Opcode.GGP, Opcode.SGP].some((opcode) => opcode === command.opcode);
  const spec = carriesValue ? profile.value.parameterOf(command) : undefined;
  const scale = scaleOf(now, spec?.axis);
  const physical = spec && scale && describeValue(profile.value, spec, cutToRegister(spec, value), scale);
  return `ok: ${value}${physical ? ` (${physical})` : ''}`;
}
