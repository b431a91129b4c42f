// tmcl load: a program into a module.
import type { Command } from 'commander';
import { AbortError } from '../../host/errors.js';
import type { Module } from '../../host/module.js';
import { checkedCells } from '../../host/program-memory.js';
import { lint } from '../../language/lint/lint.js';
import type { Program } from '../../protocol/program.js';
import { formatDiagnostic } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { Failure } from '../exit.js';
import { addModuleOptions, type ModuleFlags, targetOf } from '../module/flags.js';
import { withModule } from '../module/with-module.js';
import { addExamples } from '../options.js';
import { clearProgress, print, printJson, showProgress, tell, tellDiagnostics } from '../output.js';
import { addIncludeOption, addModuleOption, loadProgram, type ProgramFlags } from '../program.js';

interface Flags extends ModuleFlags, ProgramFlags {
  run?: boolean;
  autostart?: boolean;
  verify: boolean;
}

async function load(module: Module, program: Program, flags: Flags, signal: AbortSignal): Promise<void> {
  const { verify, run = false } = flags;
  let phase: string | undefined;
  try {
    await module.upload(program, {
      signal,
      verify,
      onProgress(now, done, total) {
        phase = now;
        showProgress(done / total, `${now === 'store' ? 'storing' : 'verifying'} ${done} of ${total}`);
      },
    });
  } catch (error) {
    clearProgress();
    if (phase === 'store') {
      tell('warning: the program in the module is incomplete, and stops at once if it is run');
      if (!(error instanceof AbortError)) tell('note: it may still be in download mode, which "tmcl stop" ends');
    }
    throw error;
  }
  if (flags.autostart !== undefined) await module.setAutostart(flags.autostart, { signal });
  const autostart = (await module.get('autostart', { signal })) === 1;
  try {
    if (run) await module.runProgram(0, { signal });
  } finally {
    if (signal.aborted) await module.stop();
  }
  if (signal.aborted) throw new AbortError(signal);

  clearProgress();
  const { length } = program.instructions;
  if (flags.json) return printJson({ ok: true, instructions: length, verified: verify, running: run, autostart });
  const notes = [run ? 'it is running' : 'it is not running', `autostart is ${autostart ? 'on' : 'off'}`];
  print(
    `stored${verify ? ' and verified' : ''} ${length} instruction${length === 1 ? '' : 's'}; ${notes.join(', and ')}`,
  );
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a .tmc or .bin file')
    .option('--run', 'start it afterwards')
    .option('--autostart', 'also start it at every power-up')
    .option('--no-autostart', 'switch that off; with neither, the setting stays')
    .option('--no-verify', 'do not read it back')
    .option('--json', 'print the result as JSON');
  addIncludeOption(command);
  addModuleOption(command);
  addModuleOptions(command);
  addExamples(
    command,
    'tmcl load examples/first-move.tmc --port twin:',
    'tmcl load machine.tmc -p COM4 --run --autostart',
  );
  command.action((file: string, flags: Flags) => {
    targetOf(flags);
    const program = loadProgram(file, flags);
    // What only the linter finds is told, and left to the person.
    const told = new Set(program.diagnostics.map(formatDiagnostic));
    tellDiagnostics(
      lint(program, flags).filter((finding) => finding.severity !== 'note' && !told.has(formatDiagnostic(finding))),
    );
    try {
      checkedCells(program);
    } catch (error) {
      throw error instanceof InputError ? new Failure(`${file} was not loaded: ${error.message}`) : error;
    }
    return withModule(flags, (module, signal) => load(module, program, flags, signal));
  });
}
