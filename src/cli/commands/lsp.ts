// `tmcl lsp`: the language server.
import { createRequire } from 'node:module';
import { type Command, Option } from 'commander';
import { defineEditorCommand } from '../editor-options.js';
import { addExamples } from '../options.js';

const require = createRequire(import.meta.url);

export function define(command: Command): void {
  // Some editors add it. The protocol's library reads it, and ends the server when that process ends.
  command.addOption(new Option('--clientProcessId <number>').hideHelp());
  defineEditorCommand(command, async (flags) => {
    const { startLanguageServer } = await import('../../lsp/server.js');
    const [rig, test] = ['rig', 'test'].map((kind) => require(`../../../schemas/${kind}.schema.json`));
    startLanguageServer({ ...flags, schemas: { rig, test } });
  });
  addExamples(command, 'tmcl lsp --stdio', 'tmcl lsp -I lib');
}
