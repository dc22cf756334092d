import * as vscode from 'vscode';

/** Asks for a kernel tree, and stores it as `twiscope.kernel`. */
export async function selectKernel(): Promise<void> {
  const [folder] =
    (await vscode.window.showOpenDialog({
      title: 'The Linux or U-Boot source tree',
      openLabel: 'Use this tree',
      canSelectFiles: false,
      canSelectFolders: true,
    })) ?? [];
  if (!folder) return;
  try {
    await vscode.workspace.fs.stat(vscode.Uri.joinPath(folder, 'include', 'dt-bindings'));
  } catch {
    return void vscode.window.showErrorMessage(
      'That folder is no Linux or U-Boot tree: it has no include/dt-bindings.',
    );
  }
  const target = vscode.workspace.workspaceFolders
    ? vscode.ConfigurationTarget.Workspace
    : vscode.ConfigurationTarget.Global;
  await vscode.workspace.getConfiguration('twiscope').update('kernel', folder.fsPath, target);
}
