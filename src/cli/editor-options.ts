// What `tmcl lsp` and `tmcl dap` share. An editor starts them, and talks to them on stdin and stdout.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { tell } from './output.js';
import { addIncludeOption, addModuleOption, type ProgramFlags } from './program.js';

type EditorFlags = Pick<ProgramFlags, 'include' | 'module'>;

/** `start` loads the protocol's library, so that `--help` need not. */
export function defineEditorCommand(command: Command, start: (flags: EditorFlags) => Promise<void>): void {
  addIncludeOption(command);
  addModuleOption(command);
  command
    .option('--stdio', 'use stdin and stdout, which it always does; some editors add this option')
    .addHelpText('after', '\nThe page docs/guides/editors.md has the set-up for VS Code, Neovim and Emacs.')
    .action(({ include, module }: EditorFlags) => {
      if (process.stdin.isTTY)
        tell(`tmcl ${command.name()} waits for an editor, which normally starts it. Press Ctrl-C to end it.`);
      return start({ include: include?.map((folder) => resolve(folder)), module });
    });
}
