import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Scratch } from './scratch';

/** The walkthrough's buttons. They work on a copy of the examples, which the user is free to change. */
export function registerWalkthrough(context: vscode.ExtensionContext, scratch: Scratch): vscode.Disposable[] {
  async function open(name: string, word?: string): Promise<vscode.Uri> {
    const folder = join(scratch.folder, 'examples');
    cpSync(context.asAbsolutePath('examples'), folder, { recursive: true, force: false });
    const document = await vscode.workspace.openTextDocument(join(folder, basename(name)));
    const start = document.positionAt(word ? Math.max(0, document.getText().indexOf(word)) : 0);
    await vscode.window.showTextDocument(document, {
      viewColumn: vscode.ViewColumn.Two,
      selection: new vscode.Range(start, start),
    });
    return document.uri;
  }

  const steps: Record<string, () => Thenable<unknown>> = {
    async hover() {
      const uri = await open('wrong-request.dts', 'AT91_XDMAC_DT_PERID');
      const position = vscode.window.visibleTextEditors.find(({ document }) => document.uri.fsPath === uri.fsPath)
        ?.selection.active;
      // The language server starts with this document, and has no hover to give until it is up.
      for (let tries = 0; tries < 50; tries++) {
        if ((await vscode.commands.executeCommand<unknown[]>('vscode.executeHoverProvider', uri, position)).length > 0)
          break;
        await sleep(100);
      }
      // The walkthrough takes the focus back as it ticks the step off.
      await sleep(300);
      await open('wrong-request.dts', 'AT91_XDMAC_DT_PERID');
      await vscode.commands.executeCommand('editor.action.showHover');
    },
    simulate: () => open('wrong-request.dts', '&i2c1'),
    travel: async () => scratch.simulate(await open('page-write.twi'), vscode.ViewColumn.Two),
    race: async () => vscode.commands.executeCommand('twiscope.explore', await open('find-the-race.twi')),
  };
  return Object.entries(steps).map(([name, step]) =>
    vscode.commands.registerCommand(`twiscope.walkthrough.${name}`, step),
  );
}
