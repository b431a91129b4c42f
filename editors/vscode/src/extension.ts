// The entry point. The work is done in other processes and threads, on the Node that is part of VS Code.
import type { ExtensionContext } from 'vscode';
import { registerDebugger } from './debugging.js';
import { startLanguageClient } from './language-client.js';
import { registerTests } from './testing.js';

export async function activate(context: ExtensionContext): Promise<void> {
  registerDebugger(context);
  registerTests(context);
  await startLanguageClient(context);
}
