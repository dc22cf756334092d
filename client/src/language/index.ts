import * as vscode from 'vscode';
import { BOARDS_CHANGED, SELECT_KERNEL_COMMAND } from '../../../server/src/protocol';
import { BoardSelector } from './board-selector';
import { selectKernel } from './kernel-setting';
import { ResolvedView } from './resolved-view';
import { LanguageServer } from './server';

/** Returns the function that stops the server. */
export function activateLanguage(context: vscode.ExtensionContext): () => Promise<void> {
  const server = new LanguageServer(context);
  const selector = new BoardSelector(server, context.workspaceState);
  const resolved = new ResolvedView(server);
  context.subscriptions.push(
    selector,
    resolved,
    server.client.onNotification(BOARDS_CHANGED, () => {
      void selector.refresh();
      resolved.refresh();
    }),
    vscode.commands.registerCommand('twiscope.selectBoard', () => selector.pick()),
    vscode.commands.registerCommand('twiscope.showResolved', (uri?: vscode.Uri) => resolved.show(uri)),
    vscode.commands.registerCommand(SELECT_KERNEL_COMMAND, selectKernel),
  );
  return () => server.stop();
}
