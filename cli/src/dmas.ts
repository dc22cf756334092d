import { Option, type Command } from 'commander';
import {
  count,
  decodeEntry,
  dmaClients,
  dmaEntriesOf,
  followRouter,
  hex,
  isEmptySlot,
  isError,
  list,
  shownValue,
} from '../../devicetree/src/index';
import type { DmaEntry, Tree } from '../../devicetree/src/index';
import { findingAsText } from './excerpts';
import { EXIT, raiseExitStatus } from './exit';
import { BOARDS_AND_OVERLAYS, boardLoader, forEachInput } from './inputs';
import { JsonArrayWriter } from './json';
import { collect, projectFrom, withSourceOptions, type SourceOptions } from './options';
import { printableLines } from './terminal';

interface Options extends SourceOptions {
  format: 'text' | 'json';
  overlay?: string[];
}

export function addDmasCommand(program: Command): void {
  withSourceOptions(program.command('dmas'))
    .description('list and decode the DMA specifiers of boards')
    .argument('<FILE...>', 'boards, overlays, included files, or folders of boards')
    .addOption(new Option('--format <FORMAT>').choices(['text', 'json']).default('text'))
    .option('--overlay <FILE>', 'apply this overlay first', collect)
    .action(listDmas);
}

async function listDmas(paths: string[], options: Options): Promise<void> {
  const project = projectFrom(options);
  const load = boardLoader(project, options.overlay);
  const json = options.format === 'json' ? new JsonArrayWriter() : undefined;
  await forEachInput(project, paths, BOARDS_AND_OVERLAYS, (path) => {
    const { board, name } = load(path);
    const errors = board.findings.filter(isError);
    process.stderr.write(errors.map((found) => findingAsText(found)).join(''));
    if (errors.length > 0) return void raiseExitStatus(EXIT.failed);
    const { tree } = board;
    const entries = dmaClients(tree).flatMap((client) =>
      dmaEntriesOf(tree, client).filter((entry) => !isEmptySlot(entry)),
    );
    if (json) return json.add(entries.map((entry) => ({ board: name, ...asRecord(tree, entry) })));
    const lines = entries.flatMap((entry, index) => asText(tree, entry, entry.client !== entries[index - 1]?.client));
    return printableLines([name, ...(entries.length > 0 ? lines : ['  no DMA specifiers'])]);
  });
  if (json) process.stdout.write(json.end());
}

function routedTo(tree: Tree, { provider, cells }: DmaEntry): Tree['nodes'] {
  return provider
    ? followRouter(
        tree,
        provider,
        cells.map(({ value }) => value),
      ).map(({ controller }) => controller)
    : [];
}

function asRecord(tree: Tree, entry: DmaEntry): object {
  const decoding = decodeEntry(tree, entry);
  const masters = routedTo(tree, entry).map(({ path }) => path);
  return {
    client: entry.client.path,
    index: entry.index,
    name: entry.name ?? null,
    controller: entry.provider?.path ?? null,
    cells: entry.cells.map(({ value }) => value),
    decoded: decoding?.isComplete ?? false,
    fields:
      decoding?.cells.flatMap(({ fields }) => fields.map(({ name, value, meaning }) => ({ name, value, meaning }))) ??
      [],
    enabled: entry.client.isEnabled,
    routedTo: masters.length > 0 ? masters : undefined,
  };
}

/** The list is read as Linux reads it, so an entry may be what is left of a mistake before it. */
function faultOf({ provider, expectedCells, cells }: DmaEntry): string | undefined {
  if (!provider || cells.length === expectedCells) return undefined;
  if (expectedCells === undefined) return 'this is no DMA controller, or a cell count before it is wrong';
  return `the controller takes ${count(expectedCells, 'cell')}`;
}

function asText(tree: Tree, entry: DmaEntry, startsClient: boolean): string[] {
  const { client, provider, phandle, cells } = entry;
  const decoding = decodeEntry(tree, entry);
  const controller = provider?.displayName ?? phandle.reference?.target ?? hex(phandle.value);
  const masters = routedTo(tree, entry).map(({ displayName }) => displayName);
  const kind = decoding?.family?.name ?? `not decoded${provider?.compatible[0] ? ` (${provider.compatible[0]})` : ''}`;
  const fields = decoding?.cells.flatMap((cell) => cell.fields) ?? [];
  const fault = faultOf(entry);
  return [
    ...(startsClient
      ? [`  ${client.label ? `${client.label}: ` : ''}${client.path}${client.isEnabled ? '' : ' (disabled)'}`]
      : []),
    `    ${entry.name ?? `[${entry.index}]`}: <&${[controller, ...cells.map(({ value }) => hex(value))].join(' ')}>  ${kind}${masters.length > 0 ? `, routed to ${list(masters, 'or')}` : ''}`,
    ...(fault === undefined ? [] : [`        ${fault}; twiscope check says more`]),
    ...fields.map(
      ({ name, field, value, meaning, problem }) =>
        `        ${name} ${shownValue(field, value)}: ${meaning}${problem ? `; but ${problem}` : ''}`,
    ),
  ];
}
