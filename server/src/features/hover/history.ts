import {
  locate,
  printProperty,
  type Deletion,
  type PropertySyntax,
  type TreeNode,
} from '../../../../devicetree/src/index';
import { codeBlock, link, paragraphs } from '../../markdown';
import type { View } from '../../view';

/** Every assignment and deletion of a property, in the order in which they take effect. */
export function historyOf(node: TreeNode, name: string): (PropertySyntax | Deletion)[] {
  return node.definitions.flatMap((block) => block.properties.filter((member) => member.name === name));
}

/** What becomes of an assignment, if it is not the one that counts. */
export function describeFate(view: View, node: TreeNode, member: PropertySyntax | Deletion): string | undefined {
  const final = node.property(member.name);
  if (final?.origin === member || (!final && member.kind === 'deletion')) return undefined;
  const { uris } = view.workspace;
  if (final) {
    return paragraphs(
      `**Overridden** at ${link(uris, locate(final.origin))}. The final value is:`,
      codeBlock(printProperty(view.tree, final)),
    );
  }
  const last = historyOf(node, member.name).at(-1);
  if (last?.kind === 'deletion') return `**Deleted** at ${link(uris, locate(last))}.`;
  return member.name === 'name' ? undefined : '**Not in the final tree**: its node is deleted or omitted.';
}

/** The earlier assignments that this one replaces. */
export function describePast(view: View, node: TreeNode, member: PropertySyntax | Deletion): string | undefined {
  const history = historyOf(node, member.name);
  const earlier = history.slice(0, Math.max(0, history.indexOf(member))).filter(({ kind }) => kind === 'property');
  const places = earlier.map((other) => link(view.workspace.uris, locate(other))).join(', ');
  return earlier.length > 0 ? `${member.kind === 'deletion' ? 'Deletes' : 'Overrides'} ${places}.` : undefined;
}
