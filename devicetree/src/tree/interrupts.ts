import type { TreeNode } from './node';
import { isWhole, readSpecifiers } from './specifiers';
import type { Tree } from './tree';

export const isInterruptProvider = (node: TreeNode): boolean =>
  node.has('interrupt-controller') || node.has('interrupt-map');

export const isGic = (node: TreeNode): boolean => node.compatible.some((name) => /^arm,.*gic/.test(name));

/** The node that names this one's interrupt parent, by `interrupt-parent` or by being a provider above it. */
export function interruptAuthority(node: TreeNode): { holder: TreeNode; isProvider: boolean } | undefined {
  for (let holder: TreeNode | undefined = node; holder; holder = holder.parent) {
    if (holder !== node && isInterruptProvider(holder)) return { holder, isProvider: true };
    if (holder.has('interrupt-parent')) return { holder, isProvider: false };
  }
  return undefined;
}

export function interruptParentOf(tree: Tree, node: TreeNode): TreeNode | undefined {
  const authority = interruptAuthority(node);
  return authority?.isProvider ? authority.holder : tree.byPhandle(authority?.holder.number('interrupt-parent') ?? 0);
}

/** A node's interrupts, from `interrupts-extended` or else `interrupts`. */
export function interruptsOf(tree: Tree, node: TreeNode): { controller: TreeNode; cells: number[] }[] {
  const extended = node.property('interrupts-extended');
  if (extended) {
    return readSpecifiers(tree, extended, '#interrupt-cells')
      .filter(isWhole)
      .flatMap(({ provider, cells }) =>
        provider ? [{ controller: provider, cells: cells.map(({ value }) => value) }] : [],
      );
  }
  const controller = interruptParentOf(tree, node);
  const width = controller?.number('#interrupt-cells');
  const values = node.numbers('interrupts') ?? [];
  if (!controller || !width) return [];
  return Array.from({ length: Math.floor(values.length / width) }, (_, index) => {
    return { controller, cells: values.slice(index * width, (index + 1) * width) };
  });
}
