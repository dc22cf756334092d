import type { Connection, Position, Range, ServerCapabilities } from 'vscode-languageserver';
import { fitCompletions, fitHover, fitSignatures, fitSymbols, type ClientAbilities } from './abilities';
import { boardStatus, listBoards } from './features/boards';
import { codeActions } from './features/code-actions';
import { codeLenses } from './features/code-lens';
import { complete, COMPLETION_TRIGGERS } from './features/completion';
import { definition, typeDefinition } from './features/definition';
import { foldingRanges } from './features/folding';
import { format } from './features/formatting';
import { hover } from './features/hover';
import { inlayHints } from './features/inlay-hints';
import { documentLinks } from './features/links';
import { references } from './features/references';
import { prepareRename, rename } from './features/rename';
import { resolvedTree } from './features/resolved';
import { semanticTokens, TOKEN_LEGEND } from './features/semantic-tokens';
import { SIGNATURE_TRIGGERS, signatureHelp } from './features/signature-help';
import { outline, workspaceSymbols } from './features/symbols';
import { BOARD_STATUS, LIST_BOARDS, RESOLVED_TREE, type DocumentParams } from './protocol';
import { SCENARIO_TRIGGERS, type ScenarioDocuments } from './scenario/documents';
import type { View } from './view';
import type { Workspace } from './workspace';

export const FEATURE_CAPABILITIES: ServerCapabilities = {
  hoverProvider: true,
  completionProvider: { triggerCharacters: [...new Set([...COMPLETION_TRIGGERS, ...SCENARIO_TRIGGERS])] },
  signatureHelpProvider: { triggerCharacters: SIGNATURE_TRIGGERS },
  definitionProvider: true,
  typeDefinitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  foldingRangeProvider: true,
  documentLinkProvider: {},
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
  inlayHintProvider: true,
  codeLensProvider: {},
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  codeActionProvider: { codeActionKinds: ['quickfix', 'refactor.rewrite'] },
};

export interface RequestHost {
  workspace: Workspace;
  scenarios: ScenarioDocuments;
  abilities: ClientAbilities;
  /** Runs a request once the settings are in, on the disk as it is now. */
  serve<Result>(answer: () => Result | Promise<Result>): Promise<Result>;
}

interface InDocument {
  textDocument: { uri: string };
}

/** Connects each request to its feature. */
export function registerRequests(connection: Connection, host: RequestHost): void {
  const { workspace, scenarios } = host;
  const viewOf = (uri: string): View | undefined =>
    scenarios.has(uri) ? undefined : workspace.viewOf(workspace.uris.pathOf(uri));
  let hasHovered = false;

  function inView<Result>(
    uri: string,
    feature: (view: View) => Result | undefined,
    withBindings = false,
  ): Promise<Result | null> {
    return host.serve(async () => {
      const view = viewOf(uri);
      if (view && withBindings) await workspace.bindings.ready(view.board.sourceTree);
      return (view && feature(view)) ?? null;
    });
  }
  const atCursor = <Result>(
    params: InDocument & { position: Position },
    feature: (view: View, offset: number) => Result | undefined,
    withBindings = false,
  ): Promise<Result | null> =>
    inView(params.textDocument.uri, (view) => feature(view, view.file.offsetAt(params.position)), withBindings);
  const inRange = <Result>(
    { textDocument, range }: InDocument & { range: Range },
    feature: (view: View, start: number, end: number) => Result,
  ): Promise<Result | null> =>
    inView(textDocument.uri, (view) => feature(view, view.file.offsetAt(range.start), view.file.offsetAt(range.end)));

  connection.onHover(async (params) => {
    const { uri } = params.textDocument;
    if (scenarios.has(uri)) return fitHover(await scenarios.hover(uri, params.position), host.abilities);
    // The first answer never waits for the bindings to be indexed.
    const withBindings = hasHovered;
    hasHovered = true;
    return fitHover(await atCursor(params, hover, withBindings), host.abilities);
  });
  connection.onCompletion(async (params) => {
    const { uri } = params.textDocument;
    const trigger = params.context?.triggerCharacter;
    if (trigger && !(scenarios.has(uri) ? SCENARIO_TRIGGERS : COMPLETION_TRIGGERS).includes(trigger)) return null;
    const list = scenarios.has(uri)
      ? scenarios.complete(uri, params.position)
      : atCursor(params, (view, offset) => complete(view, offset, host.abilities, trigger), true);
    return fitCompletions(await list, host.abilities);
  });
  connection.onSignatureHelp(async (params) => fitSignatures(await atCursor(params, signatureHelp), host.abilities));
  connection.onDefinition((params) => atCursor(params, definition, true));
  connection.onTypeDefinition((params) => atCursor(params, typeDefinition, true));
  connection.onReferences((params) =>
    atCursor(params, (view, offset) => references(view, offset, params.context.includeDeclaration)),
  );
  connection.onPrepareRename((params) => atCursor(params, prepareRename));
  connection.onRenameRequest((params) => atCursor(params, (view, offset) => rename(view, offset, params.newName)));
  connection.onCodeAction(async (params) => {
    const { only } = params.context;
    const actions = await inRange(params, codeActions);
    return actions?.filter(({ kind }) => only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? true) ?? null;
  });
  connection.languages.inlayHint.on((params) => inRange(params, inlayHints));
  connection.onDocumentRangeFormatting((params) => inRange(params, ({ file }, start, end) => format(file, start, end)));
  connection.onDocumentFormatting(({ textDocument }) => inView(textDocument.uri, ({ file }) => format(file)));
  connection.onDocumentSymbol(({ textDocument: { uri } }) =>
    inView(uri, (view) => fitSymbols(outline(view), uri, host.abilities)),
  );
  connection.onFoldingRanges(({ textDocument }) => inView(textDocument.uri, foldingRanges));
  connection.onDocumentLinks(({ textDocument }) =>
    scenarios.has(textDocument.uri) ? scenarios.links(textDocument.uri) : inView(textDocument.uri, documentLinks),
  );
  connection.onCodeLens(({ textDocument }) => inView(textDocument.uri, codeLenses));
  connection.languages.semanticTokens.on(
    async ({ textDocument }) => (await inView(textDocument.uri, semanticTokens)) ?? { data: [] },
  );
  connection.onWorkspaceSymbol(({ query }) => host.serve(() => workspaceSymbols(workspace, query)));
  connection.onRequest(BOARD_STATUS, ({ uri }: DocumentParams) => inView(uri, boardStatus));
  connection.onRequest(LIST_BOARDS, async ({ uri }: DocumentParams) => (await inView(uri, listBoards)) ?? []);
  connection.onRequest(RESOLVED_TREE, ({ uri }: DocumentParams) => inView(uri, resolvedTree));
}
