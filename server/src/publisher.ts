import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Connection } from 'vscode-languageserver';
import { filesOf, type Board } from '../../devicetree/src/index';
import { diagnose } from './features/diagnostics';
import { BOARDS_CHANGED } from './protocol';
import { FolderWatcher } from './watcher';
import type { Workspace } from './workspace';

/** A checkout changes many files at once. */
const DISK_SETTLE_MS = 30;
/** By then the first answers are out, and the user is reading. */
const INDEX_AFTER_MS = 250;

/** Those that a board reads from, and those in which its missing includes would most likely appear. */
function foldersOf(board: Board): string[] {
  const missing = board.units.flatMap(({ includes }) => includes.missing);
  const awaited = missing.map(({ range, request }) => join(dirname(range.file.path), request.name));
  return [...filesOf(board).map(({ path }) => path), ...awaited].map((path) => dirname(path));
}

export interface PublisherClient {
  versionOf(uri: string): number | undefined;
  /** Asks the client to fetch again whatever it has drawn from other files' content. */
  refreshViews(): void;
  /** Whatever made the devicetrees due for a check may concern other documents too. */
  onChecked(): void;
}

/** Sends diagnostics whenever the text, the disk or the settings change them. */
export class Publisher {
  private readonly published = new Map<string, string>();
  private readonly watcher = new FolderWatcher((name) => {
    // The search is slow, and a build writes many other files here.
    if (name === null || /\.dts[io]?$|^Makefile$/.test(name)) this.workspace.seekBoardsAgain();
    this.schedule(DISK_SETTLE_MS);
  });
  private timer: NodeJS.Timeout | undefined;
  private indexTimer: NodeJS.Timeout | undefined;
  private compilationsSeen = 0;
  private boardsSeen = '';

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly client: PublisherClient,
    private readonly configured: () => Promise<void>,
  ) {}

  /** Edits that are already waiting are taken in first, so a burst of them costs one compilation. */
  schedule(delayMs = 0): void {
    if (this.timer && delayMs > 0) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.configured()
        .then(() => this.publish())
        .catch((error: unknown) =>
          this.connection.console.error(`Checking failed: ${error instanceof Error ? error.stack : String(error)}`),
        );
    }, delayMs);
  }

  /** A request may have come upon a change that no watcher told of. */
  scheduleIfChanged(): void {
    if (this.workspace.compilations !== this.compilationsSeen) this.schedule();
  }

  /** The next publication is sent even if it says the same. */
  forget(uri: string): void {
    if (this.published.has(uri)) this.published.set(uri, '');
  }

  private async publish(): Promise<void> {
    const { connection, workspace, published } = this;
    // An answer that is ready goes out first. The protocol library takes two turns to write one.
    await nextTurn();
    await nextTurn();
    workspace.refresh();
    const byUri = new Map(
      [...diagnose(workspace)].map(([path, diagnostics]) => [workspace.uris.uriOf(path), diagnostics]),
    );
    for (const uri of new Set([...byUri.keys(), ...published.keys()])) {
      const message = { uri, version: this.client.versionOf(uri), diagnostics: byUri.get(uri) ?? [] };
      const text = JSON.stringify(message);
      if (published.get(uri) !== text) void connection.sendDiagnostics(message);
      if (byUri.has(uri)) published.set(uri, text);
      else published.delete(uri);
    }

    this.client.onChecked();

    const boards = workspace.activeAnalyses().map(({ board }) => board);
    this.watcher.watchOnly(new Set(boards.flatMap(foldersOf)));
    const boardsSeen = workspace.openPaths.map((path) => workspace.analysisOf(path)?.board.path).join();
    if (workspace.compilations === this.compilationsSeen && boardsSeen === this.boardsSeen) return;
    [this.compilationsSeen, this.boardsSeen] = [workspace.compilations, boardsSeen];
    void connection.sendNotification(BOARDS_CHANGED);
    this.client.refreshViews();

    const unindexed = boards.map(({ sourceTree }) => sourceTree).filter((tree) => !workspace.bindings.peek(tree));
    clearTimeout(this.indexTimer);
    this.indexTimer = setTimeout(
      () => unindexed.forEach((tree) => void workspace.bindings.ready(tree)),
      INDEX_AFTER_MS,
    ).unref();
  }
}
