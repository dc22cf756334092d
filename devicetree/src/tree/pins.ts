import type { TreeNode } from './node';

/** No property marks a pin controller, so this goes by the customary names. */
const isPinController = ({ baseName, compatible }: TreeNode): boolean =>
  [baseName, ...compatible].some((name) => /pinctrl|pinmux|pin-controller|iomuxc$|-tlmm$|,pfc-/.test(name));

/** A node below a pin controller that is no device of its own. */
export function isPinState(node: TreeNode): boolean {
  const { parent } = node;
  if (!parent || node.has('compatible') || node.has('gpio-controller') || node.has('gpio-hog')) return false;
  return isPinController(parent) || isPinState(parent);
}
