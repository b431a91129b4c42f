// How the language server and the debug adapter are started.
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { type ExtensionContext, workspace } from 'vscode';

export const INCLUDE_SETTING = 'tmcl.includeFolders';

interface ServerProcess {
  command: string;
  args: string[];
  options: { env: Record<string, string> };
}

export function serverProcess(context: ExtensionContext, kind: 'lsp' | 'dap'): ServerProcess {
  const root = workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  const include = [workspace.getConfiguration().get<unknown>(INCLUDE_SETTING) ?? []].flat();
  return {
    command: process.execPath,
    args: [context.asAbsolutePath('server.cjs'), kind, ...include.map((folder) => resolve(root, String(folder)))],
    // With this, VS Code's own program acts as Node.
    options: { env: { ...(process.env as Record<string, string>), ELECTRON_RUN_AS_NODE: '1' } },
  };
}
