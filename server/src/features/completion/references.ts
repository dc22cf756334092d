import {
  cellsPropertyFor,
  familyOf,
  isInterruptProvider,
  requestsFrom,
  socControllerOf,
  type TreeNode,
} from '../../../../devicetree/src/index';
import { Kind, replacingRun, type Offer, type Offers, type Request } from './offer';

/** Which nodes the property can refer to, where that is known. */
function suitability({ property = '', node, cells }: Request): ((candidate: TreeNode) => boolean) | undefined {
  if (!cells) return undefined;
  if (property === 'interrupt-parent') return isInterruptProvider;
  const cellsName = property === 'dma-masters' ? '#dma-cells' : cellsPropertyFor(node, property);
  // An entry that still wants cells may take any node as one.
  const isArgument = property !== 'dmas' && cells.before.length < (cells.provider?.number(cellsName ?? '') ?? 0);
  return cellsName && cellsName !== '#msi-cells' && !isArgument ? (candidate) => candidate.has(cellsName) : undefined;
}

export function offerLabels(request: Request): Offers {
  const { view, node, property } = request;
  const { tree } = view;
  const suits = suitability(request);
  const offers = tree.nodes.flatMap((candidate): Offer[] => {
    if (suits && !suits(candidate)) return [];
    const isDma = property === 'dmas' && suits !== undefined;
    const table = isDma ? socControllerOf(tree, candidate) : undefined;
    const reaches = !table || !node || requestsFrom(node, table).length > 0;
    const common = {
      kind: Kind.Reference,
      detail: isDma
        ? [familyOf(candidate)?.name, table?.name, candidate.path].filter(Boolean).join(', ')
        : candidate.path,
      rank: isDma && !(reaches && candidate.isEnabled) ? 6 : 5,
    };
    if (candidate.labels.length === 0)
      return suits ? [{ ...common, label: `{${candidate.path}}`, filter: candidate.name }] : [];
    return candidate.labels.map(({ name }) => ({ ...common, label: name }));
  });
  return replacingRun(request, /\w/, offers);
}

/** In `&{`: the children of the path so far. */
export function offerPaths(request: Request): Offers {
  const { tree } = request.view;
  const typed = request.statement.slice(request.statement.lastIndexOf('&{') + 2);
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const parent = folder === '' ? tree.root : tree.find(folder);
  const offers = (parent?.children ?? []).map((child) => ({
    label: folder === '' ? child.path : child.name,
    kind: child.children.length > 0 ? Kind.Folder : Kind.Reference,
    detail: child.label,
  }));
  return replacingRun(request, /[\w,.+@-]/, offers);
}
