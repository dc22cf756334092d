// What in a devicetree keeps a bus from probing, and what would fail on a board though it runs here.
import {
  dmaEntriesOf,
  isFlexcom,
  peripheralBaseOf,
  requestsFrom,
  socOf,
  type Tree,
  type TreeNode,
  wiredInterruptId,
} from '../../../devicetree/src/index';
import { hex } from '../engine/format';
import type { TwiDescription } from './description';
import { hardwareName, interruptNumberOf } from './nodes';
import { formatPlace, placeOfProperty } from './places';

const blame = (node: TreeNode, property: string): string => formatPlace(placeOfProperty(node, property));

/** Completes a sentence that starts with the bus's label. Undefined if the devicetree is not at fault. */
export function whyUnprobed(tree: Tree, node: TreeNode): string | undefined {
  const { parent } = node;
  if (parent && isFlexcom(parent) && ![1, 2, 3].includes(parent.number('atmel,flexcom-mode') ?? 0))
    return `did not probe, because ${hardwareName(parent)} has no atmel,flexcom-mode from 1 to 3: ${blame(parent, 'atmel,flexcom-mode')}`;
  if (interruptNumberOf(tree, node) === undefined)
    return `did not probe, because it has no interrupt: ${blame(node, 'interrupts')}`;
  const awaited = dmaEntriesOf(tree, node).find(({ provider }) => provider && !provider.isEnabled)?.provider;
  return (
    awaited &&
    `did not probe, because it waits for ${hardwareName(awaited)}, which is disabled: ${blame(awaited, 'status')}`
  );
}

function isAtKnownAddress(tree: Tree, node: TreeNode): boolean {
  const soc = socOf(tree);
  if (!soc?.dmaControllers.some(({ complete }) => complete)) return true;
  return (
    wiredInterruptId(soc, peripheralBaseOf(node)) !== undefined ||
    soc.dmaControllers.some((table) => requestsFrom(node, table).length > 0)
  );
}

export function doubtsAbout(tree: Tree, { node, name, base, devices }: TwiDescription): string[] {
  const doubts: string[] = [];
  if (!node.has('clocks'))
    doubts.push(`${name} has no clocks, so Linux's probe would fail; here it goes on: ${blame(node, 'clocks')}`);
  if (node.number('clock-frequency') === 0)
    doubts.push(`${name} has a clock-frequency of 0, which Linux would divide by: ${blame(node, 'clock-frequency')}`);
  if (!isAtKnownAddress(tree, node))
    doubts.push(
      `the ${socOf(tree)?.name} has no known TWI at ${hex(base)}; ${name} is simulated there all the same: ${blame(node, 'reg')}`,
    );
  const owners = new Map<number | undefined, TreeNode>();
  for (const device of devices) {
    const reg = device.node.number('reg');
    const owner = owners.get(reg);
    if (owner)
      doubts.push(
        `${owner.name} and ${device.node.name} on ${name} both have the address ${hex(device.address, 2)}: ${blame(device.node, 'reg')}`,
      );
    else owners.set(reg, device.node);
  }
  return doubts;
}
