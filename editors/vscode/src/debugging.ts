// F5, with or without a launch configuration.
import { basename } from 'node:path';
import {
  commands,
  DebugAdapterExecutable,
  type DebugConfiguration,
  debug,
  type ExtensionContext,
  type Uri,
  window,
  workspace,
} from 'vscode';
import { serverProcess } from './server-process.js';

function configurationFor(
  uri: Uri | undefined = window.activeTextEditor?.document.uri,
): DebugConfiguration | undefined {
  if (uri?.scheme === 'file')
    return { type: 'tmcl', request: 'launch', name: basename(uri.fsPath), program: uri.fsPath };
  void window.showErrorMessage('Open a TMCL program, and save it as a .tmc file. Then start again.');
  return undefined;
}

export function registerDebugger(context: ExtensionContext): void {
  context.subscriptions.push(
    debug.registerDebugConfigurationProvider('tmcl', {
      resolveDebugConfiguration(folder, given) {
        // With no launch.json, VS Code gives only `noDebug`.
        const configuration = given.request ? given : configurationFor();
        return configuration && { cwd: folder?.uri.fsPath, ...given, ...configuration };
      },
    }),
    debug.registerDebugAdapterDescriptorFactory('tmcl', {
      createDebugAdapterDescriptor() {
        const { command, args, options } = serverProcess(context, 'dap');
        return new DebugAdapterExecutable(command, args, options);
      },
    }),
    commands.registerCommand('tmcl.debug', (uri: Uri | undefined = window.activeTextEditor?.document.uri) => {
      const configuration = configurationFor(uri);
      return configuration && debug.startDebugging(uri && workspace.getWorkspaceFolder(uri), configuration);
    }),
  );
}
