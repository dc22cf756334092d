// The rules on names and labels for which dtc refuses a merged tree.
import { finding, type Finding } from '../findings';
import { locate, type Span } from '../source/expanded-source';
import type { Label } from '../source/syntax';
import type { TreeNode } from './node';
import type { Tree } from './tree';

/** Runs before deleted members are swept, because dtc counts some of them. It also drops a redundant `name`. */
export function validateNames(tree: Tree, findings: Finding[]): void {
  const labels = new Map<string, Label>();
  for (const node of tree.root.subtree()) {
    const invalid = (span: Span, message: string): void => {
      findings.push(finding('invalid-name', locate(span), message, { node: node.path }));
    };
    const duplicate = (
      code: 'duplicate-name' | 'duplicate-label',
      first: Span,
      second: Span,
      message: string,
    ): void => {
      const related = [{ range: locate(first), message: 'The other one.' }];
      findings.push(finding(code, locate(second), message, { node: node.path, related }));
    };
    const claim = (label: Label): void => {
      const first = labels.get(label.name);
      if (first) duplicate('duplicate-label', first, label, `The label ${label.name} is already in use.`);
      else labels.set(label.name, label);
    };

    const stray = /[*#?]|@.*@/.exec(node.name)?.[0];
    if (stray)
      invalid(node.nameSpan, `A node's name cannot have ${stray.length > 1 ? 'two "@"' : `"${stray}"`} in it.`);
    node.labels.forEach(claim);
    for (const property of node.properties) {
      if (property.name === 'name') checkNameProperty(node, invalid);
      if (property.deleted) continue;
      if (property.name.includes('@')) invalid(property.nameSpan, 'A property\'s name cannot have "@" in it.');
      property.labels.forEach(claim);
      property.syntax?.valueLabels.forEach(claim);
    }
    forEachRepeat(node.properties, (first, second) => {
      if (second.deleted) return;
      duplicate(
        'duplicate-name',
        first.nameSpan,
        second.nameSpan,
        `${second.name} is set twice in the node's first block.`,
      );
    });
    forEachRepeat(node.children, (first, second) => {
      const message = second.deleted
        ? `${second.name} cannot be deleted in the block that defines it. Delete it in a later block.`
        : `${second.name} is defined twice in its parent's first block.`;
      duplicate('duplicate-name', first.nameSpan, second.nameSpan, message);
    });
  }
}

function checkNameProperty(node: TreeNode, invalid: (span: Span, message: string) => void): void {
  const property = node.properties.find(({ name }) => name === 'name');
  if (property?.bytes === `${node.baseName}\0`) property.deleted = true;
  else if (property) invalid(property.nameSpan, `"name" can only repeat the node's name, "${node.baseName}".`);
}

/** Visits each member that has the name of an earlier, living one. */
function forEachRepeat<Member extends { name: string; deleted: boolean }>(
  members: readonly Member[],
  visit: (first: Member, second: Member) => void,
): void {
  const seen = members.length > 16 ? new Map<string, Member>() : undefined;
  members.forEach((member, index) => {
    let first = seen?.get(member.name);
    for (let earlier = 0; !seen && !first && earlier < index; earlier++) {
      const other = members[earlier];
      if (other?.name === member.name && !other.deleted) first = other;
    }
    if (first) visit(first, member);
    else if (!member.deleted) seen?.set(member.name, member);
  });
}
