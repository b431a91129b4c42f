// Direct commands and their answers, as `send` and `console` share them.
import { isFactoryReset, startsMotion } from '../../host/effects.js';
import { AsciiModeError, HostError, NoReplyError } from '../../host/errors.js';
import type { Module } from '../../host/module.js';
import { commandWarnings } from '../../language/command-warnings.js';
import { parseCommand } from '../../language/parse-command.js';
import { DEFAULT_PROFILE } from '../../profile/modules.js';
import type { Profile } from '../../profile/profile.js';
import type { Answer } from '../../protocol/frames.js';
import { formatInstruction, type Instruction, Opcode } from '../../protocol/instructions.js';
import { Status, statusText } from '../../protocol/status.js';
import { tell, tellDiagnostics } from '../output.js';

/** Sends a person's commands, and remembers whether it is answerable for the motor. */
export class DirectSender {
  /** Whether a command from here may have set the motor going. */
  started = false;
  private failure: unknown;

  constructor(
    private readonly module: Module,
    private readonly signal: AbortSignal,
  ) {}

  /** Undefined for a factory reset, which a module never answers. */
  async send(command: Instruction): Promise<Answer | undefined> {
    const { module, signal } = this;
    if (isFactoryReset(command)) return module.factoryReset().then(() => undefined);
    try {
      const answer = await module.send(command, { signal });
      this.started ||= startsMotion(command) && answer.status === Status.ok;
      return answer;
    } catch (error) {
      const notCarriedOut = error instanceof NoReplyError || error instanceof AsciiModeError;
      this.started ||= startsMotion(command) && !notCarriedOut;
      this.failure = error;
      throw error;
    }
  }

  /** For commands that ended early, perhaps before the one that was to stop the motor. */
  async stopCutShort(): Promise<void> {
    const { module, signal, failure } = this;
    await module.stop().catch((error: unknown) => {
      if (failure instanceof HostError && !signal.aborted) tell(`error: ${failure.message}`);
      throw error;
    });
    tell(`${signal.aborted ? 'interrupted' : 'the commands were cut short'}; the motor is stopped`);
  }
}

/** Reads a typed command, and shows what the linter has against it. It is still sent as it was typed. */
export function readTypedCommand(text: string): Instruction {
  const command = parseCommand(text);
  tellDiagnostics(commandWarnings(DEFAULT_PROFILE, text));
  return command;
}

function subjectOf(profile: Profile, { opcode, type, motor }: Instruction): string | undefined {
  if (opcode === Opcode.GAP || opcode === Opcode.SAP) return profile.axisParameter(type)?.title;
  if (opcode === Opcode.GGP || opcode === Opcode.SGP) return profile.globalParameter(type, motor)?.title;
  return opcode === Opcode.GIO ? profile.port(type, motor)?.title : undefined;
}

/** Such as `100 ok: 1000 (maximum positioning speed)`. */
export function formatAnswer(profile: Profile, command: Instruction, answer: Answer | undefined): string {
  if (!answer) return 'sent; a factory reset has no reply, and the module restarts with address 1 at 9600 baud';
  const { status, value, text, cell } = answer;
  const subject = status === Status.ok ? subjectOf(profile, command) : undefined;
  const result = text ?? (cell ? formatInstruction(cell) : value);
  return `${status} ${statusText(status)}: ${result}${subject ? ` (${subject})` : ''}`;
}
