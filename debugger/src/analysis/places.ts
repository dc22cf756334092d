// The way back from hardware to the devicetree's text.
import { locate, type Span, type TreeNode } from '../../../devicetree/src/index';
import type { Machine } from '../board/machine';
import { hardwareName } from '../board/nodes';
import type { SimulationEvent } from '../engine/events';

export interface FileLine {
  path: string;
  /** From 1. */
  line: number;
}

export function placeOf(span: Span): FileLine {
  const { file, start } = locate(span);
  return { path: file.path, line: file.positionAt(start).line + 1 };
}

/** The last block that amends a node is the board's own, which is the one that its author knows. */
export function placeOfNode(node: TreeNode): FileLine {
  return placeOf(node.definitions.at(-1) ?? node.nameSpan);
}

/** Where a property is set, or else its node. */
export function placeOfProperty(node: TreeNode, name: string): FileLine {
  const property = node.property(name);
  return property ? placeOf(property.nameSpan) : placeOfNode(node);
}

/** The peripheral that an event belongs to. */
export function peripheralOf(event: SimulationEvent): string | undefined {
  if ('target' in event) return event.target.split('.')[0];
  if ('channel' in event) return event.channel.split('.')[0];
  if ('bus' in event) return event.bus;
  return 'source' in event ? event.source : undefined;
}

/** The node of the peripheral that an event belongs to, or of the device that it addresses. */
export function nodeOfEvent({ board }: Machine, event: SimulationEvent): (FileLine & { name: string }) | undefined {
  const name = peripheralOf(event);
  const owner = name === undefined ? undefined : board.source.tree.nodes.find((node) => hardwareName(node) === name);
  const address = event.kind === 'bus-byte' && event.role === 'address' ? event.value >> 1 : NaN;
  const node = owner?.children.find((child) => child.number('reg') === address) ?? owner;
  return node && { name: node.displayName, ...placeOfNode(node) };
}
