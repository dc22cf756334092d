import { peripheralBaseOf, requestsFrom, socOf } from '../at91/identify';
import { describeRequest, requestsOf, type DmaRequest, type SocDmaController } from '../at91/soc';
import { socControllersIn, wiredValue, type SocControllerNode } from '../at91/wiring';
import type { DmaEntry } from '../dma/clients';
import { layoutOf } from '../dma/decode';
import { fieldValue, type CellLayout, type Field } from '../dma/family';
import { fieldRange, referenceTo, settingFields } from '../dma/writing';
import type { TextEdit } from '../findings';
import { replacing } from '../source/edits';
import type { Cell } from '../source/syntax';
import type { TreeNode } from '../tree/node';
import type { Property } from '../tree/property';
import { isWhole } from '../tree/specifiers';
import { count, list } from '../wording';
import { fixing, guessing, type CheckContext } from './context';
import { contextFor } from './dma-lists';
import { checkPeripheralId } from './peripheral-ids';

interface PlacedField {
  name: string;
  field: Field;
  cell: Cell;
  layout: CellLayout;
  value: number;
}

/** An entry on a controller that the SoC's table knows. */
interface Link {
  entry: DmaEntry;
  table: SocDmaController;
  fields: PlacedField[];
  id: PlacedField;
  /** The line that the id selects. */
  request: DmaRequest | undefined;
  /** The client's own lines into this controller. */
  own: DmaRequest[];
}

/** Specifiers against the SoC's wiring. */
export function checkAt91Dma(context: CheckContext): void {
  const { tree } = context;
  if (!socOf(tree)) return;
  const controllers = socControllersIn(tree);
  for (const { node } of controllers) checkPeripheralId(node, context);
  const all: Link[] = [];
  for (const dmaList of context.dmaLists) {
    const links = dmaList.entries.flatMap((entry) => linkOf(entry, controllers) ?? []);
    for (const link of links) checkLink(link, links, controllers, contextFor(dmaList, context));
    if (!dmaList.isOverridden) all.push(...links);
  }
  for (const controller of controllers) checkBudget(controller, all, context);
}

function checkLink(link: Link, siblings: Link[], controllers: SocControllerNode[], context: CheckContext): void {
  if (link.own.length === 0) checkStranger(link, controllers, context);
  else if (!link.request || !link.own.includes(link.request)) reportWrongRequest(link, context);
  else if (isCrossed(link)) reportCrossed(link, siblings, context);
  checkInterfaces(link, context);
}

function linkOf(entry: DmaEntry, controllers: SocControllerNode[]): Link | undefined {
  const { node, table } = controllers.find((controller) => controller.node === entry.provider) ?? {};
  const layouts = node && layoutOf(node);
  if (!table || !isWhole(entry) || layouts?.length !== entry.cells.length) return undefined;
  const fields = entry.cells.flatMap((cell, index) => {
    const layout = layouts[index] ?? {};
    return Object.entries(layout).map(([name, field]) => ({
      name,
      field,
      cell,
      layout,
      value: fieldValue(field, cell.value),
    }));
  });
  const id = fields.find(({ field }) => field.role === 'request');
  const request = requestsOf(table).find((candidate) => candidate.id === id?.value);
  return id && { entry, table, fields, id, request, own: requestsFrom(entry.client, table) };
}

const suits = ({ direction }: DmaRequest, name: string | undefined): boolean =>
  direction === 'both' || (name !== 'tx' && name !== 'rx') || direction === name;

const isCrossed = ({ request, entry }: Link): boolean => request !== undefined && !suits(request, entry.name);

/** The one line that an entry of this name should have, if there is just one. */
function wantedAmong(requests: DmaRequest[], name: string | undefined): DmaRequest | undefined {
  const suitable = requests.filter((request) => suits(request, name) && !request.peripheral.signal);
  return suitable.length === 1 ? suitable[0] : undefined;
}

const settingId = ({ id }: Link, request: DmaRequest | undefined): TextEdit[] | undefined =>
  request && settingFields(id.cell, id.layout, [[id.field, request.id]]);

const withIds = (requests: DmaRequest[]): string =>
  list(requests.map((request) => `${describeRequest(request)} is ${request.id}`));

function whatItIs({ id, request, table }: Link): string {
  if (request) return `${id.name} ${id.value} is ${describeRequest(request)}`;
  return `${id.name} ${id.value} is ${table.complete ? 'no request line' : 'not a known request line'} of ${table.name}`;
}

function reportWrongRequest(link: Link, { report }: CheckContext): void {
  const { entry, id, own, request, table } = link;
  const wanted = wantedAmong(own, entry.name);
  // A timer event can pace any transfer, and an unlisted id may be a line that the table lacks.
  const isCertain =
    !own.some(({ peripheral }) => peripheral.linuxOnly) && (request ? !request.peripheral.signal : table.complete);
  const outcome = `The channel ${isCertain ? 'waits' : 'would wait'} for a request that this peripheral never raises, and transfers time out.`;
  report(
    'dma-wrong-request',
    entry.client,
    fieldRange(id.cell, id.field),
    `${whatItIs(link)}, but ${withIds(wanted ? [wanted] : own)}. ${outcome}`,
    {
      severity: isCertain ? 'error' : 'warning',
      fixes: wanted && fixing(`Use ${id.name} ${wanted.id}, ${describeRequest(wanted)}`, settingId(link, wanted)),
    },
  );
}

function reportCrossed(link: Link, siblings: Link[], { report }: CheckContext): void {
  const { entry, id, own } = link;
  const wanted = wantedAmong(own, entry.name);
  const crossed = siblings.filter((other) => other.request && other.own.includes(other.request) && isCrossed(other));
  const edits = crossed.map((other) => settingId(other, wantedAmong(other.own, other.entry.name)));
  const title = crossed.length > 1 ? 'Swap the request ids of tx and rx' : `Use ${id.name} ${wanted?.id}`;
  const remedy = wanted ? `, which needs ${wanted.id}` : '';
  const message = `${whatItIs(link)}, but dma-names calls this entry "${entry.name}"${remedy}. The channel is paced by the wrong direction, so transfers time out or lose data.`;
  const severity = own.some(({ peripheral }) => peripheral.linuxOnly) ? 'warning' : 'error';
  const names = namesWrittenApart(entry);
  if (!names)
    return report('dma-crossed', entry.client, fieldRange(id.cell, id.field), message, {
      severity,
      fixes: fixing(title, ...edits),
    });
  const renames = crossed.map((other) =>
    replacing(names.stringSpan(other.entry.index), `"${other.request?.direction}"`),
  );
  const related = [{ range: fieldRange(id.cell, id.field), message: 'The request is set here.' }];
  const fixes = crossed.length > 1 ? fixing('Swap the names', ...renames) : [];
  report('dma-crossed', entry.client, names.stringSpan(entry.index), message, { severity, related, fixes });
}

/** `dma-names`, if a later block than that of the entry sets it. Then it is the names that were changed last. */
function namesWrittenApart({ client, phandle }: DmaEntry): Property | undefined {
  const [names, dmas] = [client.property('dma-names'), client.property('dmas')];
  const blockOf = (property: Property | undefined): number =>
    client.definitions.findIndex((block) => block.properties.some((member) => member === property?.origin));
  return dmas?.cells?.includes(phandle) && blockOf(names) > blockOf(dmas) ? names : undefined;
}

/** A client that has no known line into this controller. */
function checkStranger(link: Link, controllers: SocControllerNode[], { tree, report }: CheckContext): void {
  const { entry, table, request, id } = link;
  const { client, phandle } = entry;
  const home = socOf(tree)?.dmaControllers.find((other) => requestsFrom(client, other).length > 0);
  if (home) {
    const lines = requestsFrom(client, home);
    const node = controllers.find((controller) => controller.table === home)?.node;
    const wanted = wantedAmong(lines, entry.name);
    const message = `${lines[0]?.peripheral.name} is wired to ${home.name}${node ? ` (${node.displayName})` : ''}, not to ${table.name}: there, ${withIds(wanted ? [wanted] : lines)}. Here the channel never sees its requests, and transfers time out.`;
    const fixes =
      node && fixing(`Use ${node.displayName}`, replacing(phandle, referenceTo(node)), settingId(link, wanted));
    return report('dma-unreachable', client, phandle, message, {
      severity: table.complete ? 'error' : 'warning',
      fixes,
    });
  }
  // A node without registers, such as a sound card, borrows another's line. And unknown is not wrong.
  if (peripheralBaseOf(client) === undefined || (request ? request.peripheral.signal : !table.complete)) return;
  const message = `${whatItIs(link)}, and no line is known for a peripheral at this node's address. Transfers would time out.`;
  report('dma-wrong-request', client, fieldRange(id.cell, id.field), message, { severity: 'warning' });
}

function checkInterfaces({ entry, table, fields, own, request }: Link, { report }: CheckContext): void {
  const line = own[0] ?? request;
  const wrong = fields.flatMap((placed) => {
    const wanted = line && placed.field.role !== 'request' ? wiredValue(placed.field, table, line) : undefined;
    return wanted === undefined || wanted === placed.value ? [] : [{ ...placed, wanted }];
  });
  const [first] = wrong;
  if (!first) return;
  const facts = wrong.map(
    ({ name, value, wanted, field }) =>
      `${name} is ${value}, but ${table.name} reaches ${field.role === 'memory-interface' ? 'memory' : 'this peripheral'} through interface ${wanted}`,
  );
  const isConfirmed = table.interfaces?.confirmed === true;
  const outcome = isConfirmed
    ? "The vendor's own driver uses that one, and on another the transfer may fail."
    : 'That is what Linux uses; no vendor source confirms it.';
  const edits = settingFields(
    first.cell,
    first.layout,
    wrong.map(({ field, wanted }) => [field, wanted]),
  );
  const fixes = (isConfirmed ? fixing : guessing)(
    `Use ${list(wrong.map(({ name, wanted }) => `${name} ${wanted}`))}`,
    edits,
  );
  report('dma-interface', entry.client, fieldRange(first.cell, first.field), `${facts.join('; ')}. ${outcome}`, {
    fixes,
  });
}

function checkBudget({ node, table }: SocControllerNode, links: Link[], { report }: CheckContext): void {
  const namesByClient = new Map<TreeNode, Set<string | number>>();
  for (const { entry } of links.filter((link) => link.table === table && link.entry.client.isEnabled)) {
    namesByClient.set(entry.client, (namesByClient.get(entry.client) ?? new Set()).add(entry.name ?? entry.index));
  }
  const asked = [...namesByClient.values()].reduce((sum, names) => sum + names.size, 0);
  if (asked <= table.channels) return;
  const clients = [...namesByClient.keys()];
  const message = `${node.displayName} has ${count(table.channels, 'channel')}, and its enabled clients ask for ${asked}: ${list(clients.map((client) => client.displayName))}. Those that ask last may get none. "dmas = <0>, <0>;" takes a client out.`;
  for (const client of clients)
    report('dma-channel-budget', client, client.property('dmas')?.nameSpan ?? client.nameSpan, message);
}
