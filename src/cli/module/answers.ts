// Direct commands and their answers, as `send` and `console` share them.
import { isFactoryReset } from '../../host/effects.js';
import type { Module } from '../../host/module.js';
import { axisParameter } from '../../profile/axis-parameters.js';
import { globalParameter } from '../../profile/global-parameters.js';
import { portSpec } from '../../profile/ports.js';
import type { Answer } from '../../protocol/frames.js';
import { formatInstruction, type Instruction, Opcode } from '../../protocol/instructions.js';
import { Status, statusText } from '../../protocol/status.js';

/** Undefined for a factory reset, which a module never answers. */
export async function sendDirect(
  module: Module,
  command: Instruction,
  signal?: AbortSignal,
): Promise<Answer | undefined> {
  if (!isFactoryReset(command)) return module.send(command, { signal });
  await module.factoryReset();
  return undefined;
}

function subjectOf({ opcode, type, motor }: Instruction): string | undefined {
  if (opcode === Opcode.GAP || opcode === Opcode.SAP) return axisParameter(type)?.title;
  if (opcode === Opcode.GGP || opcode === Opcode.SGP) return globalParameter(type, motor)?.title;
  return opcode === Opcode.GIO ? portSpec(type, motor)?.title : undefined;
}

/** Such as `100 ok: 1000 (maximum positioning speed)`. */
export function formatAnswer(command: Instruction, answer: Answer | undefined): string {
  if (!answer) return 'sent; a factory reset has no reply, and the module restarts with address 1 at 9600 baud';
  const { status, value, text, cell } = answer;
  const subject = status === Status.ok ? subjectOf(command) : undefined;
  const result = text ?? (cell ? formatInstruction(cell) : value);
  return `${status} ${statusText(status)}: ${result}${subject ? ` (${subject})` : ''}`;
}
