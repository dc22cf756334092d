import type { ExtensionContext } from 'vscode';
import { activateDebugging } from './debug';
import { activateLanguage } from './language';

let stopLanguage: (() => Promise<void>) | undefined;

export function activate(context: ExtensionContext): void {
  activateDebugging(context);
  stopLanguage = activateLanguage(context);
}

export async function deactivate(): Promise<void> {
  await stopLanguage?.();
}
