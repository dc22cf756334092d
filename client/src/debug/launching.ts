import * as vscode from 'vscode';
import { DEBUG_TYPE, type LaunchArguments } from '../../../debugger/src/adapter/protocol';

const SCENARIO_LANGUAGE = 'twi';

function configurationFor(scenario: vscode.Uri): vscode.DebugConfiguration {
  return {
    type: DEBUG_TYPE,
    request: 'launch',
    name: vscode.workspace.asRelativePath(scenario),
    program: scenario.fsPath,
    // A run without breakpoints is over at once, and the console is all that it leaves.
    internalConsoleOptions: 'openOnSessionStart',
  };
}

const configurationProvider: vscode.DebugConfigurationProvider = {
  /** Without a launch.json, F5 arrives here with an empty configuration. */
  resolveDebugConfiguration(_folder, configuration) {
    if (configuration.request) return configuration;
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId === SCENARIO_LANGUAGE && !document.isUntitled) {
      return { ...configuration, ...configurationFor(document.uri) };
    }
    void vscode.window.showErrorMessage('Open a saved scenario (.twi) to debug it.');
    return undefined;
  },

  /** The board is compiled with the settings that the editor checks it with. */
  resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
    const settings = vscode.workspace.getConfiguration('twiscope', folder);
    const defaults: LaunchArguments = {
      cwd: (folder ?? vscode.workspace.workspaceFolders?.[0])?.uri.fsPath,
      defaultKernel: settings.get<string>('kernel'),
      includePaths: settings.get<string[]>('includePaths'),
      defines: settings.get<string[]>('defines'),
    };
    return { ...defaults, ...configuration };
  },
};

async function debugScenario(scenario = vscode.window.activeTextEditor?.document.uri): Promise<void> {
  if (!scenario) return;
  const configuration = { ...configurationFor(scenario), stopOnEntry: true };
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(scenario), configuration);
}

export function registerLaunching(context: vscode.ExtensionContext): vscode.Disposable[] {
  // The editor's own runtime serves as Node, so none needs to be installed.
  const adapter = new vscode.DebugAdapterExecutable(process.execPath, [context.asAbsolutePath('dist/cli.js'), 'dap'], {
    env: { ELECTRON_RUN_AS_NODE: '1' },
  });
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurationProvider),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, { createDebugAdapterDescriptor: () => adapter }),
    vscode.commands.registerCommand('twiscope.debugScenario', debugScenario),
  ];
}
