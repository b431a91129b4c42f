// Connects VS Code to the language server.
import { type ExtensionContext, extensions, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { INCLUDE_SETTING, serverProcess } from './server-process.js';

const YAML_EXTENSION = 'redhat.vscode-yaml';

export async function startLanguageClient(context: ExtensionContext): Promise<void> {
  const server = serverProcess(context, 'lsp');
  const client = new LanguageClient('tmcl', 'TMCL', server, {
    documentSelector: [
      { language: 'tmcl', scheme: 'file' },
      { language: 'tmcl', scheme: 'untitled' },
      { pattern: '**/*.{rig,test}.{yaml,yml}', scheme: 'file' },
    ],
    middleware: {
      // That extension completes from the same schemas, so each key would be offered twice.
      provideCompletionItem: (document, position, completion, token, next) =>
        document.languageId !== 'tmcl' && extensions.getExtension(YAML_EXTENSION)
          ? []
          : next(document, position, completion, token),
    },
  });
  context.subscriptions.push(
    client,
    workspace.onDidChangeConfiguration(async (change) => {
      if (!change.affectsConfiguration(INCLUDE_SETTING)) return;
      Object.assign(server, serverProcess(context, 'lsp'));
      await client.restart();
    }),
  );
  await client.start();
}
