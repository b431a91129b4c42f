// `tmcl dap`: the debug adapter.
import type { Command } from 'commander';
import { defineEditorCommand } from '../editor-options.js';
import { addExamples } from '../options.js';

export function define(command: Command): void {
  defineEditorCommand(command, async (flags) => (await import('../../dap/adapter.js')).startDebugAdapter(flags));
  addExamples(command, 'tmcl dap --stdio');
}
