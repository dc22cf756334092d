import type { TreeNode } from '../tree/node';
import type { Tree } from '../tree/tree';
import { decodeDma, familyOf, layoutOf, type DecodedCell } from './decode';
import { mastersOf, type CellSource, type DmaFamily } from './family';

export interface PassedCell {
  /** Absent when a router picks it at run time. */
  value: number | undefined;
  /** The index of the client's cell that it comes from. Absent when a router supplies it. */
  from: number | undefined;
}

export interface RoutedCell extends PassedCell {
  /** The names of its fields at the controller, known even where its value is not. */
  fieldNames: string[];
  /** How the controller reads it. Absent when its value or the controller is not known. */
  decoded: DecodedCell | undefined;
}

/** One controller that may serve a request made of a router. */
export interface Route {
  controller: TreeNode;
  family: DmaFamily | undefined;
  /** The routers on the way, starting with the one that the client names. */
  via: TreeNode[];
  /** The specifier that the controller receives. Absent when it is not known what a router on the way passes on. */
  cells: RoutedCell[] | undefined;
}

/** On DesignWare controllers `dma-masters` is a count of bus masters, so the property alone proves nothing. */
export function isRouter(tree: Tree, node: TreeNode): boolean {
  const family = familyOf(node);
  return family ? family.router === true : mastersOf(tree, node).some((master) => master?.has('#dma-cells'));
}

/** The controllers at the end of a router's `dma-masters`, through any further routers. None, for another node. */
export function followRouter(tree: Tree, router: TreeNode, cells: readonly number[]): Route[] {
  const routes: Route[] = [];
  // Visiting each node once ends loops, and keeps a mesh of routers from multiplying paths.
  const seen = new Set([router]);
  const visit = (node: TreeNode, passed: PassedCell[] | undefined, before: TreeNode[]): void => {
    const via = [...before, node];
    const routing = passed?.length === layoutOf(node)?.length ? familyOf(node)?.routing : undefined;
    const chosen = passed && routing?.master?.(passed.map(({ value }) => value));
    mastersOf(tree, node).forEach((master, index) => {
      if (!master || seen.has(master) || (chosen ?? index) !== index) return;
      seen.add(master);
      const onward = passed && routing?.cells.slice(0, master.number('#dma-cells')).map((cell) => pass(cell, passed));
      if (isRouter(tree, master)) visit(master, onward, via);
      else
        routes.push({ controller: master, family: familyOf(master), via, cells: onward && read(tree, master, onward) });
    });
  };
  if (isRouter(tree, router))
    visit(
      router,
      cells.map((value, from) => ({ value, from })),
      [],
    );
  return routes;
}

function pass(source: CellSource, received: readonly PassedCell[]): PassedCell {
  const cell = typeof source === 'number' ? received[source] : undefined;
  return cell ?? { value: typeof source === 'object' ? source.constant : undefined, from: undefined };
}

function read(tree: Tree, controller: TreeNode, passed: readonly PassedCell[]): RoutedCell[] {
  const { cells } = decodeDma(
    tree,
    controller,
    passed.map(({ value }) => value ?? 0),
  );
  return passed.map((cell, index) => {
    const fieldNames = cells[index]?.fields.map(({ name }) => name) ?? [];
    return {
      ...cell,
      fieldNames,
      decoded: cell.value === undefined || fieldNames.length === 0 ? undefined : cells[index],
    };
  });
}
