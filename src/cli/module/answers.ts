// Direct commands and their answers, as `send` and `console` share them.
import { subjectOf } from '../../host/answer-text.js';
import { isFactoryReset, startsMotion } from '../../host/effects.js';
import { AbortError, AsciiModeError, BootLoaderError, HostError, NoReplyError } from '../../host/errors.js';
import { refuseLoader } from '../../host/line/boot-loader-mode.js';
import { sendUnchecked } from '../../host/line/send-unchecked.js';
import type { Module } from '../../host/module.js';
import { commandWarnings } from '../../language/command-warnings.js';
import { parseCommand } from '../../language/parse-command.js';
import { DEFAULT_PROFILE, isKnown, PROFILES } from '../../profile/modules.js';
import type { Profile } from '../../profile/profile.js';
import { entersLoader } from '../../protocol/boot-loader.js';
import type { Answer } from '../../protocol/frames.js';
import type { Instruction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { tell, tellDiagnostics } from '../output.js';

/** Sends a person's commands, and remembers whether it is answerable for the motor. */
export class DirectSender {
  /** Whether a command from here may have set the motor going. */
  started = false;
  private failure: unknown;
  private hasAsked = false;

  constructor(
    private readonly module: Module,
    private readonly signal: AbortSignal,
  ) {}

  /** Asks once what the module is. One that does not tell can still take commands, such as the one that ends its silence. */
  async identify(): Promise<void> {
    if (this.hasAsked) return;
    this.hasAsked = true;
    await this.module.identify({ signal: this.signal }).catch((error: unknown) => {
      if (error instanceof AsciiModeError) this.hasAsked = false;
      else if (error instanceof AbortError || !(error instanceof HostError)) throw error;
    });
  }

  /** Shows the warnings that `readTypedCommand` has left out, since they depend on the module. */
  async warnForModule(text: string): Promise<void> {
    if (isSameOnEveryModule(text)) return;
    await this.identify();
    const { profile } = this.module.link.peer;
    if (profile && isKnown(profile)) tellDiagnostics(commandWarnings(profile, text));
  }

  /** Undefined for a factory reset and for the start of the boot loader, which a module never answers. */
  async send(command: Instruction): Promise<Answer | undefined> {
    const { module, signal } = this;
    if (isFactoryReset(command)) return module.factoryReset().then(() => undefined);
    if (entersLoader(command)) return (await sendUnchecked(module.link, [command]))[0];
    try {
      const answer = await module.send(command, { signal });
      if (answer.status === Status.unknownInstruction) await this.mentionLoader();
      this.started ||= startsMotion(command) && answer.status === Status.ok;
      return answer;
    } catch (error) {
      const notCarriedOut = error instanceof NoReplyError || error instanceof AsciiModeError;
      this.started ||= startsMotion(command) && !notCarriedOut;
      this.failure = error;
      throw error;
    }
  }

  /** Its own commands can be typed too, so a boot loader is no error here. */
  private async mentionLoader(): Promise<void> {
    await refuseLoader(this.module.link, this.signal).catch((error: unknown) => {
      if (!(error instanceof HostError)) throw error;
      if (error instanceof BootLoaderError) tell(`note: ${error.message}`);
    });
  }

  /** For commands that ended early, perhaps before the one that was to stop the motor. */
  async stopCutShort(): Promise<void> {
    const { module, signal, failure } = this;
    await module.stop().catch((error: unknown) => {
      if (failure instanceof HostError && !signal.aborted) tell(`error: ${failure.message}`);
      throw error;
    });
    tell(`${signal.aborted ? 'interrupted' : 'the commands ended early'}; the motor is stopped`);
  }
}

/** What is said about a typed command on this module. */
function remarksOn(profile: Profile, text: string): { warnings: Diagnostic[]; subject: string | undefined } {
  return { warnings: commandWarnings(profile, text), subject: subjectOf(profile, parseCommand(text)) };
}

const isSameOnEveryModule = (text: string): boolean =>
  new Set(PROFILES.map((profile) => JSON.stringify(remarksOn(profile, text)))).size === 1;

/** Reads a typed command, and shows what the linter has against it on every module. It is still sent as it was typed. */
export function readTypedCommand(text: string): Instruction {
  const command = parseCommand(text);
  if (isSameOnEveryModule(text)) tellDiagnostics(commandWarnings(DEFAULT_PROFILE, text));
  return command;
}
