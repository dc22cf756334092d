import type { TreeNode } from './node';

/** The standard lists of specifiers, each with the property in which a provider states its cell count. */
export const SPECIFIER_LISTS: ReadonlyMap<string, string> = new Map([
  ['clocks', '#clock-cells'],
  ['cooling-device', '#cooling-cells'],
  ['dmas', '#dma-cells'],
  ['hwlocks', '#hwlock-cells'],
  ['interrupts-extended', '#interrupt-cells'],
  ['io-channels', '#io-channel-cells'],
  ['iommus', '#iommu-cells'],
  ['mboxes', '#mbox-cells'],
  ['msi-parent', '#msi-cells'],
  ['mux-controls', '#mux-control-cells'],
  ['phys', '#phy-cells'],
  ['power-domains', '#power-domain-cells'],
  ['pwms', '#pwm-cells'],
  ['resets', '#reset-cells'],
  ['sound-dai', '#sound-dai-cells'],
  ['thermal-sensors', '#thermal-sensor-cells'],
]);

/** What the providers in a property must have, if it is such a list. */
export function cellsPropertyFor(node: TreeNode | undefined, name: string): string | undefined {
  if (!name.includes('gpio')) return SPECIFIER_LISTS.get(name);
  // A hog's `gpios` are lines of its parent, and `nr-gpios` is a number.
  return /(^|-)gpios?$/.test(name) && !name.endsWith(',nr-gpios') && !node?.has('gpio-hog') ? '#gpio-cells' : undefined;
}
