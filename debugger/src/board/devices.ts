import type { TreeNode } from '../../../devicetree/src/index';
import { Eeprom } from '../hardware/devices/eeprom';
import { UnmodelledDevice } from '../hardware/devices/unmodelled';
import type { DeviceDescription } from './description';

/** Answers how to make the device, if this model fits the node. */
type DeviceModel = (node: TreeNode, name: string, address: number) => DeviceDescription['create'] | undefined;

/** The usual page of a 24-series part, by its size in kilobits. */
const USUAL_PAGE_SIZES = new Map([
  [1, 8],
  [2, 8],
  [4, 16],
  [8, 16],
  [16, 16],
  [32, 32],
  [64, 32],
  [128, 64],
  [256, 64],
  [512, 128],
  [1024, 256],
  [2048, 256],
]);

const eeprom: DeviceModel = (node, name, address) => {
  const kilobits = node.compatible.map((compatible) => Number(/,24c(\d+)$/.exec(compatible)?.[1])).find(Boolean) ?? 0;
  const usualPageSize = USUAL_PAGE_SIZES.get(kilobits);
  if (usualPageSize === undefined) return undefined;
  const size = kilobits * 128;
  const pageSize = Math.min(node.number('pagesize') || usualPageSize, size);
  return (engine) => new Eeprom(engine, { name, address, size, pageSize, addressBytes: kilobits > 16 ? 2 : 1 });
};

const MODELS: readonly DeviceModel[] = [eeprom];

export function describeDevices(bus: TreeNode, busName: string): DeviceDescription[] {
  return bus.children.flatMap((node) => {
    const address = node.number('reg');
    if (address === undefined || !node.isOkay) return [];
    const name = `${node.name} on ${busName}`;
    const create = MODELS.map((model) => model(node, name, address)).find(Boolean);
    return [{ node, address, create: create ?? ((engine) => new UnmodelledDevice(engine, name, address)) }];
  });
}
