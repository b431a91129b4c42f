// A module's answer to a typed command, as a person reads it.
import type { Profile } from '../profile/profile.js';
import { entersLoader } from '../protocol/boot-loader.js';
import type { Answer } from '../protocol/frames.js';
import { formatInstruction, type Instruction, Opcode } from '../protocol/instructions.js';
import { Status, statusText } from '../protocol/status.js';

const NAME_A_PARAMETER: readonly number[] = [Opcode.GAP, Opcode.SAP, Opcode.GGP, Opcode.SGP];

/** The parameter or the port whose value the reply has. */
export function subjectOf(profile: Profile, command: Instruction): string | undefined {
  const { opcode } = command;
  if (opcode === Opcode.GIO) return profile.portOf(command)?.title;
  return NAME_A_PARAMETER.includes(opcode) ? profile.parameterOf(command)?.title : undefined;
}

/** Such as `100 ok: 1000 (maximum positioning speed)`. */
export function formatAnswer(profile: Profile, command: Instruction, answer: Answer | undefined): string {
  if (!answer && entersLoader(command))
    return 'sent; this command has no reply, and the boot loader listens at address 1 and 115200 baud';
  if (!answer) return 'sent; a factory reset has no reply, and the module restarts with address 1 at 9600 baud';
  const { status, value, text, cell } = answer;
  const subject = status === Status.ok ? subjectOf(profile, command) : undefined;
  const result = text ?? (cell ? formatInstruction(cell) : value);
  return `${status} ${statusText(status)}: ${result}${subject ? ` (${subject})` : ''}`;
}
