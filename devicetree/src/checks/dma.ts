import { decodeEntry, type DmaEntry } from '../dma/clients';
import { familyOf, type Decoding } from '../dma/decode';
import { formsOf } from '../dma/family';
import { fieldRange } from '../dma/writing';
import { hex } from '../numbers';
import { replacing } from '../source/edits';
import { locate } from '../source/expanded-source';
import { evaluate } from '../source/parser/integers';
import type { Cell } from '../source/syntax';
import { isPhandle } from '../tree/link';
import type { TreeNode } from '../tree/node';
import { isEmptySlot, isWhole } from '../tree/specifiers';
import { list } from '../wording';
import { fixing, type CheckContext } from './context';
import { reportCellCount } from './dma-cell-count';
import { contextFor } from './dma-lists';
import { checkNames } from './dma-names';

/** The rules of the generic DMA binding, and those that a controller's table gives. */
export function checkDma(context: CheckContext): void {
  const { tree, report } = context;
  const misdeclared = new Set(tree.nodes.filter((node) => node.has('#dma-cells') && !checkController(node, context)));
  for (const dmaList of context.dmaLists) {
    const { client, dmas, entries, isOverridden } = dmaList;
    if (!dmas.cells) report('dma-cell-count', client, dmas.origin, 'dmas must be a list of cells, such as <&dma0 1>.');
    for (const entry of entries) {
      if (!isEmptySlot(entry)) checkEntry(entry, entry === entries.at(-1), misdeclared, contextFor(dmaList, context));
    }
    if (isOverridden) continue;
    if (client.isEnabled) checkControllersAreEnabled(entries, context);
    if (entries.every((entry) => isWhole(entry) || entry.phandle.reference)) checkNames(client, dmas, entries, context);
  }
}

/** False if the controller's own `#dma-cells` is wrong. */
function checkController(node: TreeNode, context: CheckContext): boolean {
  const [cell] = node.property('#dma-cells')?.cells ?? [];
  const family = familyOf(node);
  const allowed = family
    ? formsOf(family).map((form) => form.length)
    : (context.dmaBindings()?.forCompatible(node.compatible)?.property('#dma-cells')?.values ?? []);
  if (!cell || allowed.length === 0 || allowed.includes(cell.value)) return true;
  const message = `The binding of ${family?.name ?? node.compatible[0]} has #dma-cells = ${list(allowed.toSorted(), 'or')}, not ${cell.value}. Its driver would refuse or misread every specifier.`;
  const fixes = allowed.length === 1 ? fixing(`Change to ${allowed[0]}`, replacing(cell, String(allowed[0]))) : [];
  context.report('dma-controller-cells', node, cell, message, { fixes });
  return false;
}

function checkEntry(entry: DmaEntry, isLast: boolean, misdeclared: Set<TreeNode>, context: CheckContext): void {
  const { tree, report } = context;
  const { client, provider, phandle, expectedCells } = entry;
  if (!provider) {
    if (phandle.reference && !isPhandle(phandle.value)) return;
    const message = `An entry of dmas begins with its controller, but ${hex(phandle.value)} is no node's phandle. The client gets no channel.`;
    return report('dma-not-controller', client, phandle, message);
  }
  if (provider.isBroken || misdeclared.has(provider)) return;
  if (expectedCells === undefined) {
    const related = [{ range: locate(provider.nameSpan), message: 'The node that it points at.' }];
    const message = `${provider.displayName} has no #dma-cells, so it is no DMA controller. The client gets no channel.`;
    return tree.isOpen && !provider.has('compatible')
      ? undefined
      : report('dma-not-controller', client, phandle, message, { related });
  }
  if (!isWhole(entry)) return reportCellCount(entry, expectedCells, isLast, context);
  const decoding = decodeEntry(tree, entry);
  if (decoding?.isComplete) checkFields(entry, decoding, context);
  for (const cell of entry.cells) checkMacroArguments(client, cell, context);
}

/** Once for each controller, and not at all where an entry of the same name can stand in. */
function checkControllersAreEnabled(entries: DmaEntry[], { report }: CheckContext): void {
  const stranded = entries.filter(
    ({ name, expectedCells }) =>
      expectedCells !== undefined && !entries.some((other) => other.name === name && other.provider?.isEnabled),
  );
  for (const { client, provider, phandle } of stranded) {
    if (!provider || stranded.find((other) => other.provider === provider)?.phandle !== phandle) continue;
    const status = provider.property('status');
    const related = status && [{ range: locate(status.origin), message: 'Disabled here.' }];
    const message = `${provider.displayName} is disabled, so ${client.displayName} gets no channel from it: its driver waits for one, or does without DMA.`;
    // Qualcomm's serial engines normally use their FIFOs, and their boards leave this controller off on purpose.
    const isOptional = provider.compatible.some((name) => /^qcom,.*-gpi-dma$/.test(name));
    report('dma-controller-disabled', client, phandle, message, { related, severity: isOptional ? 'hint' : 'warning' });
  }
}

function checkFields({ client, cells }: DmaEntry, decoding: Decoding, { report }: CheckContext): void {
  decoding.cells.forEach(({ fields, reservedBits }, index) => {
    const cell = cells[index];
    if (!cell) return;
    for (const { name, field, value, problem } of fields) {
      if (problem)
        report(
          'dma-value',
          client,
          fieldRange(cell, field),
          `${name} is ${value}, but ${problem}. The client would get no channel, or one that is not set up as meant.`,
        );
    }
    if (reservedBits !== 0) {
      const message = `The bits ${hex(reservedBits)} belong to no field of ${decoding.family?.name} (${Object.values(
        fields,
      )
        .map(({ name }) => name)
        .join(', ')}), so they have no effect. Is a value in the wrong place?`;
      report('dma-reserved-bits', client, cell, message);
    }
  });
}

function checkMacroArguments(client: TreeNode, cell: Cell, { report }: CheckContext): void {
  for (const { start, end, use } of cell.source.usesBetween(cell.start, cell.end)) {
    if (!use?.macro.parameters || start < cell.start || end > cell.end) continue;
    let cut: [bigint, bigint] | undefined;
    const onMask = (value: number | bigint, mask: number | bigint): void => {
      // A mask that is not the low bits picks a field out on purpose.
      const [wide, low] = [BigInt(value), BigInt(mask)];
      if (wide > low && (low & (low + 1n)) === 0n) cut ??= [BigInt.asIntN(64, wide), wide & low];
    };
    const call = { source: cell.source, start, end };
    evaluate(call, { onMask });
    if (cut && !/_GET_/.test(use.macro.name)) {
      report(
        'dma-macro-argument',
        client,
        call,
        `${use.macro.name} has too few bits for ${cut[0]}, and silently makes it ${cut[1]}.`,
      );
    }
  }
}
