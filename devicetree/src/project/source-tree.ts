import { basename, dirname, join, relative, sep } from 'node:path';
import type { Files } from './files';

/** A place to search for includes. With a prefix it serves only the names that begin with it, without the prefix. */
export interface SearchPath {
  directory: string;
  prefix?: string;
}

/** A checkout that holds devicetrees and their headers. `upstream` is the devicetree-rebasing repository. */
export interface SourceTree {
  kind: 'linux' | 'u-boot' | 'upstream';
  root: string;
}

/** The kind of tree whose top this directory is. */
export function recognizeTree(files: Files, root: string): SourceTree | undefined {
  const has = (path: string): boolean => files.kindOf(join(root, path)) === 'directory';
  if (!has('include/dt-bindings')) return undefined;
  if (has('arch')) {
    const isUBoot = has('dts') || architectures(files, root).some((name) => has(`arch/${name}/dts`));
    return { kind: isUBoot ? 'u-boot' : 'linux', root };
  }
  return { kind: has('src') && has('Bindings') ? 'upstream' : 'linux', root };
}

/** The tree that a file is in. */
export function enclosingTree(files: Files, path: string): SourceTree | undefined {
  const directory = dirname(path);
  if (directory === path) return undefined;
  const tree = recognizeTree(files, directory);
  if (tree && files.kindOf(join(directory, 'arch')) === 'directory') return tree;
  // A folder of a larger tree may look like one: U-Boot's dts/upstream, or any that has a link to the headers.
  const outer = enclosingTree(files, directory);
  return outer && (!tree || boardDirectories(files, outer).some((home) => isInside(directory, home + sep)))
    ? outer
    : tree;
}

const architectures = (files: Files, root: string): string[] => subdirectories(files, join(root, 'arch'));

function subdirectories(files: Files, directory: string): string[] {
  return files.disk
    .list(directory)
    .flatMap(({ name, isDirectory }) => (isDirectory ? [name] : []))
    .sort();
}

/** The directories under which the tree keeps its boards. */
export function boardDirectories(files: Files, { kind, root }: SourceTree): string[] {
  if (kind === 'upstream') return [join(root, 'src')];
  const perArchitecture = architectures(files, root).map((name) =>
    join(root, 'arch', name, kind === 'linux' ? 'boot/dts' : 'dts'),
  );
  const all = kind === 'linux' ? perArchitecture : [...perArchitecture, join(root, 'dts/upstream/src')];
  return all.filter((directory) => files.kindOf(directory) === 'directory');
}

export function bindingsDirectory({ kind, root }: SourceTree): string {
  return join(
    root,
    { linux: 'Documentation/devicetree/bindings', 'u-boot': 'dts/upstream/Bindings', upstream: 'Bindings' }[kind],
  );
}

export function isInside(directory: string, path: string): boolean {
  return path.startsWith(directory.endsWith(sep) ? directory : directory + sep);
}

/** Where the tree's own build looks for the includes of a board in `boardDirectory`. */
export function searchPathsOf(files: Files, tree: SourceTree, boardDirectory: string): SearchPath[] {
  const { kind, root } = tree;
  const inRoot = (...parts: string[]): SearchPath => ({ directory: join(root, ...parts) });
  const homes = boardDirectories(files, tree);
  const isAtHome = homes.some((home) => isInside(home, boardDirectory + sep));
  // A board kept elsewhere finds its SoC's files as if it were in whichever folder holds them.
  const asGuest = isAtHome ? [] : homes.flatMap((home) => foldersUnder(files, home, kind === 'linux' ? 1 : 2));
  const architecture = architectureOf(tree, boardDirectory);

  if (kind === 'upstream') return [inRoot('include'), inRoot('src'), ...asGuest];
  if (kind === 'u-boot') {
    const own = architecture === 'arm64' ? 'arm' : architecture;
    const upstream = own === 'arm' ? ['arm64', 'arm'] : [own];
    return [
      inRoot('include'),
      inRoot('arch', own, 'include'),
      { directory: boardDirectory },
      inRoot('arch', own, 'dts'),
      inRoot('arch', own, 'dts/include'),
      inRoot('dts/upstream/include'),
      ...upstream.map((name) => inRoot('dts/upstream/src', name)),
      ...asGuest,
    ];
  }
  // The links of include-prefixes are restated, because a checkout on Windows has none.
  const prefixes = [
    { ...inRoot('include/dt-bindings'), prefix: 'dt-bindings/' },
    ...homes.map((directory) => ({ directory, prefix: `${basename(join(directory, '../..'))}/` })),
    inRoot('scripts/dtc/include-prefixes'),
  ];
  // Before Linux 4.12 the architecture's own folder was searched.
  const isOld = files.kindOf(join(root, 'scripts/dtc/include-prefixes')) === undefined;
  const old = isOld ? [inRoot('arch', architecture, 'boot/dts'), inRoot('include')] : [];
  return [...prefixes, ...old, ...asGuest];
}

function foldersUnder(files: Files, directory: string, depth: number): SearchPath[] {
  const below = depth > 0 ? subdirectories(files, directory) : [];
  return [{ directory }, ...below.flatMap((name) => foldersUnder(files, join(directory, name), depth - 1))];
}

function architectureOf({ root }: SourceTree, directory: string): string {
  return (
    /^(?:arch|(?:dts\/upstream\/)?src)\/([^/]+)/.exec(relative(root, directory).replaceAll(sep, '/'))?.[1] ?? 'arm'
  );
}

/**
 * The file that U-Boot's build appends to a board. It may also choose one by SoC, CPU or vendor,
 * but those names come from a configuration that a devicetree does not know.
 */
export function uBootAddendum(files: Files, tree: SourceTree, board: string): string | undefined {
  const name = basename(board).replace(/\.dts$/, '-u-boot.dtsi');
  if (tree.kind !== 'u-boot' || !board.endsWith('.dts')) return undefined;
  const architecture = architectureOf(tree, dirname(board)).replace('arm64', 'arm');
  const candidates = [join(dirname(board), name), join(tree.root, 'arch', architecture, 'dts', name)];
  return candidates.find((path) => files.kindOf(path) === 'file');
}

/** The header that U-Boot's build reads before every devicetree. It brings the CONFIG_ macros, once there are any. */
export function uBootConfiguration(files: Files, { kind, root }: SourceTree): string | undefined {
  const header = join(root, 'include/linux/kconfig.h');
  return kind === 'u-boot' && files.kindOf(header) === 'file' ? header : undefined;
}
