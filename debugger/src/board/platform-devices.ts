import { cpuAddressOf, dmaEntriesOf, isWhole, type Tree, type TreeNode } from '../../../devicetree/src/index';
import type { DmaSpecifier, Platform, PlatformDevice } from '../kernel/platform';
import { hardwareName, i2cAliases, interruptNumberOf } from './nodes';

/** The devicetree as the drivers get it: only the nodes in `simulated`, so that no driver probes thin air. */
export function describePlatform(tree: Tree, simulated: ReadonlySet<TreeNode>, clockHz: number): Platform {
  const aliases = i2cAliases(tree);

  // A disabled controller stays in the list, and makes its clients wait for ever, as it does in Linux.
  const dmasOf = (client: TreeNode): DmaSpecifier[] =>
    dmaEntriesOf(tree, client).flatMap((entry) => {
      const { provider, name, cells } = entry;
      if (!provider || !isWhole(entry) || (provider.isEnabled && !simulated.has(provider))) return [];
      return [{ name, controller: hardwareName(provider), cells: cells.map(({ value }) => value) }];
    });

  const describe = (node: TreeNode): PlatformDevice => {
    const base = cpuAddressOf(node) ?? 0;
    return {
      name: `${base.toString(16)}.${node.baseName}`,
      label: hardwareName(node),
      compatible: node.compatible,
      base,
      interrupt: interruptNumberOf(tree, node),
      clockHz,
      aliasId: aliases.get(node),
      dmas: dmasOf(node),
      children: node.children.filter((child) => simulated.has(child)).map(describe),
      has: (property) => node.has(property),
      u32: (property) => node.number(property),
    };
  };

  const topLevel = tree.nodes.filter((node) => simulated.has(node) && !(node.parent && simulated.has(node.parent)));
  return { devices: topLevel.map(describe), firstDynamicI2cBus: Math.max(-1, ...aliases.values()) + 1 };
}
