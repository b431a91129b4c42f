// tmcl console: the direct mode, typed or piped in.
import { type CompleterResult, createInterface, type Interface } from 'node:readline';
import type { Command } from 'commander';
import { formatAnswer } from '../../host/answer-text.js';
import { wallClock } from '../../host/clock.js';
import { riskOf } from '../../host/effects.js';
import { AbortError, AsciiModeError, ConnectionClosedError, HostError } from '../../host/errors.js';
import type { Module } from '../../host/module.js';
import { isAnyTurning } from '../../host/motion/stop-sequence.js';
import { formatInstruction, type Instruction, Opcode } from '../../protocol/instructions.js';
import { isErrorStatus } from '../../protocol/status.js';
import { InputError } from '../../text/input-error.js';
import { Exit } from '../exit.js';
import { DirectSender, readTypedCommand } from '../module/answers.js';
import { isYes } from '../module/confirm.js';
import { completeLine } from '../module/console-completion.js';
import { HISTORY_LINES, readHistory, writeHistory } from '../module/console-history.js';
import { addModuleOptions, type ModuleFlags } from '../module/flags.js';
import { lostOutput } from '../module/interrupt.js';
import { withModule } from '../module/with-module.js';
import { formatTable, print, tell } from '../output.js';

const PROMPT = 'tmcl> ';
const GUIDE = formatTable([
  ['GAP 1, 0', "any direct command; Tab completes it, and turns a parameter's name into its number"],
  ['RAW 136, 0, 0, 0', 'any command as four numbers: instruction, type, motor and value'],
  ['help MVP', 'explain an instruction, a parameter or a warning; other words search the manual'],
  ['help instructions', 'list the instructions'],
  ['halt', 'stop the program, every reference search and every motor'],
  ['quit, Ctrl-D', 'leave; a motor that turns goes on turning'],
  ['Ctrl-C', 'leave; if a motor turns or was started here, stop the module first'],
]);

class Console {
  private readonly interactive = process.stdin.isTTY === true && process.stderr.isTTY === true;
  private closed = false;
  private readonly terminal: Interface;
  private readonly lines: AsyncIterator<string>;

  constructor(
    private readonly module: Module,
    private readonly sender: DirectSender,
    private readonly flags: ModuleFlags,
    private readonly signal: AbortSignal,
  ) {
    const { interactive } = this;
    this.terminal = createInterface({
      input: process.stdin,
      output: interactive ? process.stderr : undefined,
      history: interactive ? readHistory() : [],
      historySize: HISTORY_LINES,
      removeHistoryDuplicates: true,
      completer: (line: string, done: (error: null, result: CompleterResult) => void) => {
        const complete = (): void => done(null, this.complete(line));
        sender.identify().then(complete, complete);
      },
    });
    this.lines = this.terminal[Symbol.asyncIterator]();
    this.terminal.on('history', (history) => {
      // An answer to a question is no command, and must not be one keystroke away.
      if (this.terminal.getPrompt() !== PROMPT) history.shift();
      else writeHistory(history);
    });
    this.terminal.on('close', () => {
      this.closed = true;
    });
    this.terminal.on('SIGINT', () => process.emit('SIGINT', 'SIGINT'));
    if (interactive) {
      // Ctrl-D is a key here, so the input ends or fails only when the terminal is gone, which may come before SIGHUP.
      const hangUp = (): void => void (signal.aborted || process.emit('SIGHUP', 'SIGHUP'));
      process.stdin.prependListener('end', hangUp).prependListener('error', hangUp);
      this.terminal.on('error', hangUp);
    }
    signal.addEventListener('abort', () => this.terminal.close());
  }

  /** Gives false where a script ends at a line that failed. */
  async run(): Promise<boolean> {
    const { module, signal } = this;
    try {
      if (this.interactive) tell(`${module.session().where}. Type help, or press Tab.`);
      for (let line = await this.next(PROMPT); line !== undefined && !signal.aborted; line = await this.next(PROMPT)) {
        if (/^\s*(quit|exit)\s*$/i.test(line)) return true;
        if (await this.obey(line)) continue;
        // A script must not go on from a step that failed.
        if (!this.interactive) return false;
      }
      if (this.interactive) tell('');
      return true;
    } finally {
      this.terminal.close();
    }
  }

  private async next(prompt: string): Promise<string | undefined> {
    if (this.signal.aborted) return undefined;
    if (this.interactive && !this.closed) {
      this.terminal.setPrompt(prompt);
      this.terminal.prompt();
    }
    const { clock } = this.module.link.line;
    const askedMs = wallClock.nowMs();
    const { value } = await this.lines.next();
    // An in-process twin lives through the time that the person took.
    if (clock !== wallClock) await this.module.sleep(wallClock.nowMs() - askedMs);
    return value;
  }

  private complete(line: string): [string[], string] {
    const { word, candidates, replacement } = completeLine(this.module.profile, line);
    if (replacement === undefined) return [candidates, word];
    for (const _ of word) this.terminal.write(null, { name: 'backspace' });
    this.terminal.write(replacement);
    return [[], ''];
  }

  private async agrees(question: string): Promise<boolean> {
    return this.flags.yes || (this.interactive && isYes((await this.next(`${question} [y/N] `)) ?? ''));
  }

  private async help(words: string): Promise<string> {
    if (words === '') return GUIDE;
    const { helpText } = await import('../help-text.js');
    await this.sender.identify();
    return helpText(this.module.profile, words, 'help').text;
  }

  /** Gives whether the line succeeded. */
  private async obey(line: string): Promise<boolean> {
    const [word = '', ...rest] = line
      .replace(/\/\/.*/, '')
      .trim()
      .split(/\s+/);
    try {
      if (/^(help|\?)$/i.test(word)) print(await this.help(rest.join(' ')));
      else if (/^halt$/i.test(word)) await this.module.stop().then(() => print('stopped'));
      else if (word !== '') return await this.send(readTypedCommand(line), line);
      return true;
    } catch (error) {
      const ends = error instanceof AbortError || error instanceof ConnectionClosedError || !this.interactive;
      if (ends || !(error instanceof HostError || error instanceof InputError)) throw error;
      tell(`error: ${error.message}`);
      return false;
    }
  }

  private async send(command: Instruction, line: string): Promise<boolean> {
    const { module, sender, interactive } = this;
    await sender.warnForModule(line);
    const risk = riskOf(command) && `${formatInstruction(command)} ${riskOf(command)}.`;
    if (risk && !(await this.agrees(`${risk} Go ahead?`))) {
      throw new InputError(interactive ? 'not sent' : `${risk} It was not sent; add --yes to go ahead`);
    }
    const answer = await sender.send(command).catch(async (error: unknown) => {
      if (!(error instanceof AsciiModeError)) throw error;
      if (!(await this.agrees(`${error.message}. Switch it back to binary?`))) throw new HostError(error.message);
      await module.leaveAscii();
      return sender.send(command);
    });
    print(formatAnswer(module.profile, command, answer));
    const refused = answer !== undefined && isErrorStatus(answer.status);
    if (refused && command.opcode === Opcode.STOP)
      tell('help: STOP works only in a program. To stop the module, type halt');
    if (refused && !interactive) process.exitCode = Exit.no;
    return !refused;
  }
}

async function runConsole(module: Module, flags: ModuleFlags, signal: AbortSignal): Promise<void> {
  const sender = new DirectSender(module, signal);
  let finished = false;
  try {
    finished = (await new Console(module, sender, flags, signal).run()) && !signal.aborted;
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    const byHand = signal.aborted && !lostOutput(signal);
    const mustStop = sender.started ? !finished : byHand && (await isAnyTurning(module.session()).catch(() => false));
    if (mustStop) await sender.stopCutShort();
  }
  if (signal.aborted) throw new AbortError(signal);
}

export function define(command: Command): void {
  addModuleOptions(command, 'tmcl console --port /dev/ttyACM0', 'echo "GAP 4, 0" | tmcl console --port twin:');
  command.action((flags: ModuleFlags) => withModule(flags, (module, signal) => runConsole(module, flags, signal)));
}
