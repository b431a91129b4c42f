#!/usr/bin/env node
// The `tmcl` command. Only the command that is asked for is loaded, which keeps start-up short.
import { createRequire } from 'node:module';
import type { Command } from 'commander';
import { InputError } from '../text/input-error.js';
import { Exit, Failure } from './exit.js';
import { nameOptionsInErrors } from './options.js';
import { printJsonFailure } from './output.js';

const require = createRequire(import.meta.url);
const { CommanderError, program }: typeof import('commander') = require('commander');

/** Each has a file of its name in `commands/`, which exports `define`. */
const COMMANDS: Record<string, Record<string, string>> = {
  'Programs:': {
    init: 'Start a project: a program, a file for the machine, and a test',
    run: 'Run a program on a virtual module, as fast as possible',
    asm: "Assemble source to the vendor's binary format",
    disasm: 'Turn a binary back into source',
    lint: 'Find mistakes in a program without running it',
    test: 'Run *.test.yaml files on virtual time',
    units: 'Convert between internal and physical units, or choose settings',
  },
  'Virtual modules:': {
    serve: 'Offer virtual modules to other programs, in real time',
    ide: 'Open the workbench in a browser',
  },
  'A module, real or virtual:': {
    send: 'Send direct commands',
    console: 'Type direct commands, with history and completion',
    scan: 'Find modules on ports, baud rates and addresses',
    info: 'Show what a module is and what it is doing',
    move: 'Move to a position or by a distance',
    home: 'Run the reference search',
    stop: 'Stop the program, the search and every motor',
    watch: 'Show values live, or log them as CSV',
    load: 'Store a program in a module, and verify it',
    dump: "Print a module's program as source",
    params: 'Show, save, compare and restore settings',
    firmware: "Update a module's firmware",
    compare: 'Report where a real module and the virtual one differ',
  },
  'For an editor to start:': {
    lsp: 'The language server: findings, completion, rename and more',
    dap: 'The debug adapter: debug a program on a virtual module',
  },
  'Help:': {
    help: 'Explain a command, an instruction, a parameter or a warning',
  },
};

const EXAMPLES = [
  'tmcl init my-machine   make a first program',
  'tmcl help program      learn how TMCL is written',
  'tmcl help MVP          read about an instruction',
  'tmcl run --help        see the options of a command',
];

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.fine : Exit.wrongCall;
  if (!(error instanceof InputError || error instanceof Failure)) throw error;
  const placed = error instanceof InputError && error.diagnostics.length > 0;
  process.stderr.write(`${placed ? '' : 'error: '}${error.message}\n`);
  if (error instanceof InputError) return Exit.wrongCall;
  if (process.argv.includes('--json')) printJsonFailure(error.message);
  return Exit.no;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, is no fault.
  if (error.code === 'EPIPE') process.exit();
  process.stderr.write(`error: cannot write the output: ${error.message.replace(/^E\w+: |, write$/g, '')}\n`);
  process.exit(Exit.wrongCall);
});
process.stderr.on('error', () => {});

program
  .name('tmcl')
  .description('Virtual TMCL stepper modules, and the tools to program, test and drive real ones.')
  .version((require('../../package.json') as { version: string }).version)
  .helpCommand(false)
  .configureHelp({ subcommandTerm: (command) => command.name() })
  .addHelpText('after', `\nExamples:\n${EXAMPLES.map((example) => `  ${example}`).join('\n')}`)
  .exitOverride();

const words = process.argv.slice(2);
const asked = words.slice(0, words[0] === 'help' ? 2 : 1);
for (const [group, commands] of Object.entries(COMMANDS)) {
  for (const [name, summary] of Object.entries(commands)) {
    const command = program.command(name).description(summary).summary(summary).helpGroup(group);
    if (!asked.includes(name)) continue;
    const { define }: { define(command: Command): void } = await import(`./commands/${name}.js`);
    define(command);
    nameOptionsInErrors(command);
  }
}

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
