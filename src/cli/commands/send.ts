// tmcl send: direct commands from the command line.
import type { Command } from 'commander';
import { formatAnswer } from '../../host/answer-text.js';
import { effectOf, riskOf, startsMotion } from '../../host/effects.js';
import { AbortError } from '../../host/errors.js';
import type { Module } from '../../host/module.js';
import type { Answer } from '../../protocol/frames.js';
import { formatInstruction, type Instruction } from '../../protocol/instructions.js';
import { isErrorStatus } from '../../protocol/status.js';
import { clip, printable } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { Exit } from '../exit.js';
import { DirectSender, readTypedCommand } from '../module/answers.js';
import { confirm } from '../module/confirm.js';
import { addModuleOptions, type ModuleFlags, targetOf } from '../module/flags.js';
import { withModule } from '../module/with-module.js';
import { print, printJson, tell } from '../output.js';

async function sendAll(
  module: Module,
  texts: readonly string[],
  commands: readonly Instruction[],
  signal: AbortSignal,
  onAnswer: (command: Instruction, answer: Answer | undefined) => void,
): Promise<void> {
  const sender = new DirectSender(module, signal);
  for (const text of texts) await sender.warnForModule(text);
  let refused = false;
  let answered = 0;
  try {
    for (const command of commands) {
      if (refused && startsMotion(command)) {
        tell(
          `error: ${formatInstruction(command)} and the commands after it were not sent, because an earlier command failed`,
        );
        break;
      }
      const answer = await sender.send(command);
      answered++;
      onAnswer(command, answer);
      refused ||= answer !== undefined && isErrorStatus(answer.status);
    }
  } finally {
    // If only reads are left out, the motor does what the whole list would have had it do.
    const unsure = commands[answered];
    const undone = commands.slice(!refused && unsure && startsMotion(unsure) ? answered + 1 : answered);
    const cutShort = signal.aborted || undone.some((command) => effectOf(command, false) !== 'read');
    if (sender.started && cutShort) await sender.stopCutShort();
  }
  if (signal.aborted) throw new AbortError(signal);
  if (refused) process.exitCode = Exit.no;
}

function readCommands(texts: readonly string[]): Instruction[] {
  return texts.map((text, index) => {
    try {
      return readTypedCommand(text);
    } catch (error) {
      // Without quotes, the shell hands over the words of one command one by one.
      const isSplit = !/\s/.test(text) && texts.slice(index + 1).some((word) => /^[\d,$%+-]|,$/.test(word));
      if (!(error instanceof InputError && isSplit)) throw error;
      const joined = printable(clip(texts.slice(index).join(' '), 60));
      throw new InputError(`${error.message}\nPut each command in quotes, as in: tmcl send "${joined}"`);
    }
  });
}

export function define(command: Command): void {
  command
    .argument(
      '<command...>',
      'commands as in a program, each in quotes; RAW opcode, type, motor, value sends any four numbers',
    )
    .option('--json', 'print the replies as a JSON array');
  addModuleOptions(
    command,
    'tmcl send --port twin: "SAP 4, 0, 500" "GAP 4, 0"',
    'tmcl send --port /dev/ttyACM0 "MVP ABS, 0, 12800"',
    'tmcl send --port tcp://127.0.0.1:4001 --json "RAW 136, 0, 0, 0"',
  );
  command.action(async (texts: string[], flags: ModuleFlags) => {
    const commands = readCommands(texts);
    targetOf(flags);
    await confirm(
      commands.flatMap((one) => (riskOf(one) ? [`${formatInstruction(one)} ${riskOf(one)}`] : [])),
      flags.yes,
    );
    const answers: (Answer | { status: null; value: null })[] = [];
    try {
      await withModule(flags, (module, signal) =>
        sendAll(module, texts, commands, signal, (sent, answer) => {
          answers.push(answer ?? { status: null, value: null });
          if (!flags.json) print(formatAnswer(module.profile, sent, answer));
        }),
      );
    } finally {
      // Also after a failure: the commands before it were carried out.
      if (flags.json) printJson(answers);
    }
  });
}
