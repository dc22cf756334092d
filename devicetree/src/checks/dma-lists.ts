import { dmaClients, writtenDmaEntries } from '../dma/clients';
import { locate } from '../source/expanded-source';
import { Property } from '../tree/property';
import type { Tree } from '../tree/tree';
import type { CheckContext, DmaList } from './context';

/** The final `dmas` of each node, and the overridden ones that are written in one of `files`. */
export function dmaListsOf(tree: Tree, files: readonly string[]): DmaList[] {
  const final = dmaClients(tree).flatMap((client) => {
    const dmas = client.property('dmas');
    return dmas ? [{ client, dmas, isOverridden: false }] : [];
  });
  const overridden = (files.length > 0 ? tree.nodes : []).flatMap((client) =>
    client.definitions.flatMap((block) =>
      block.properties.flatMap((syntax) => {
        if (
          syntax.name !== 'dmas' ||
          syntax.kind !== 'property' ||
          syntax.broken ||
          syntax === client.property('dmas')?.origin
        )
          return [];
        return files.includes(locate(syntax).file.path)
          ? [{ client, dmas: Property.ofSyntax(syntax), isOverridden: true }]
          : [];
      }),
    ),
  );
  return [...final, ...overridden].map((list) => ({
    ...list,
    entries: writtenDmaEntries(tree, list.client, list.dmas),
  }));
}

/** A mistake in an overridden list spares this board, but not the others that include it. */
export function contextFor({ isOverridden }: DmaList, context: CheckContext): CheckContext {
  if (!isOverridden) return context;
  return {
    ...context,
    report: (code, node, place, message, details) =>
      context.report(code, node, place, `${message} This board overrides the value; others may not.`, {
        ...details,
        severity: 'warning',
      }),
  };
}
