import { basename, dirname, extname, join } from 'node:path';
import { UnreadableFile } from '../source/includes';
import { filesOf, type Board } from './board';
import { overlayRecipes } from './makefile';
import type { CompileOptions, Project } from './project';
import { boardDirectories } from './source-tree';

/** What to compile in order to see a file as it is really used. */
export interface Context extends Pick<CompileOptions, 'overlays' | 'fragment'> {
  board: string;
}

export type FileRole = 'board' | 'overlay' | 'include';

const SOURCES = /\.(dts|dtsi|dtso|overlay)$/;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)|\/include\/\s*"([^"\n]+)/gm;
/** Outside a tree, how far below the file's parent folder to look for boards. */
const NEARBY_DEPTH = 2;
const NEARBY_FILES = 2000;
const MAX_ATTEMPTS = 8;

/** Finds the boards behind a file that is not one itself. It reads no more files than the answer needs. */
export class ContextFinder {
  private readonly includesByPath = new Map<
    string,
    { version: unknown; includes: { name: string; angled: boolean }[] }
  >();

  constructor(private readonly project: Project) {}

  roleOf(path: string): FileRole {
    const text = this.project.files.tryRead(path)?.text ?? '';
    if (path.endsWith('.dtsi') || path.endsWith('.h')) return 'include';
    if (path.endsWith('.overlay')) return 'overlay';
    return text !== '' && this.project.isPlugin(path) ? 'overlay' : 'board';
  }

  /** Compiles a file in the first context that really reads it, or failing that alone. */
  compileInContext(path: string, preferred: readonly Context[] = []): { context: Context; board: Board } {
    let attempts = 0;
    for (const contexts of [preferred, this.contextsOf(path)]) {
      for (const context of contexts) {
        const board = this.tryCompile(context);
        // An include may be switched off by an #if.
        if (board && filesOf(board).some((file) => file.path === path)) return { context, board };
        if (++attempts >= MAX_ATTEMPTS) break;
      }
    }
    const context = this.alone(path);
    return { context, board: this.project.compile(path, context) };
  }

  alone(path: string): Context {
    const isWhole = this.roleOf(path) === 'board' || (this.roleOf(path) === 'overlay' && this.project.isPlugin(path));
    return isWhole ? { board: path } : { board: path, fragment: true };
  }

  /** The known contexts, likeliest first. */
  *contextsOf(path: string): Generator<Context> {
    const role = this.roleOf(path);
    if (role === 'board') yield { board: path };
    else if (role === 'overlay') yield* this.basesOf(path);
    else {
      for (const top of this.includersOf(path)) {
        if (this.roleOf(top) === 'overlay') yield* this.basesOf(top);
        yield this.alone(top);
      }
    }
  }

  /** Every context that may read a file: for a board, also the boards that include it and the overlays on it. */
  *readersOf(path: string): Generator<Context> {
    const tops = this.roleOf(path) === 'include' ? [] : [path];
    for (const top of [...tops, ...this.includersOf(path)]) {
      if (this.roleOf(top) === 'overlay') yield* this.basesOf(top);
      yield this.alone(top);
      const overlays = this.roleOf(top) === 'board' ? this.project.files.walk(dirname(top), /\.dtso$/, 0) : [];
      for (const overlay of overlays) yield* [...this.basesOf(overlay)].filter(({ board }) => board === top);
    }
  }

  /** The boards that a user might want to try an overlay on: those near it, and then those of the tree that it uses. */
  neighbouringBoards(path: string): string[] {
    const { files } = this.project;
    const tree = this.project.sourceTreeOf(path);
    const inTree = (tree ? boardDirectories(files, tree) : []).flatMap((home) => [...files.walk(home, SOURCES)]);
    const all = new Set([...this.sourcesAround(path), inTree].flat());
    return [...all].filter((other) => other.endsWith('.dts') && other !== path);
  }

  private tryCompile(context: Context): Board | undefined {
    try {
      return this.project.compile(context.board, context);
    } catch (error) {
      if (error instanceof UnreadableFile) return undefined;
      throw error;
    }
  }

  private *basesOf(overlay: string): Generator<Context> {
    const { files } = this.project;
    const recipes = overlayRecipes(files, overlay);
    for (const { base, before } of recipes) yield { board: base, overlays: [...before, overlay] };
    if (recipes.length > 0) return;
    // By custom an overlay's name begins with its board's. That is a guess, so it counts only if the overlay fits.
    const words = basename(overlay, extname(overlay)).split(/(?=[-_.])/);
    for (let length = words.length; length > 0; length--) {
      const board = join(dirname(overlay), `${words.slice(0, length).join('')}.dts`);
      if (board === overlay || files.kindOf(board) !== 'file' || this.roleOf(board) !== 'board') continue;
      const context = { board, overlays: [overlay] };
      const misfits = this.tryCompile(context)?.findings.filter(
        ({ code }) => code === 'unknown-label' || code === 'overlay-target',
      );
      if (misfits && misfits.length <= 1) yield context;
    }
  }

  /** The boards and overlays that include a file, directly or not. */
  private *includersOf(path: string): Generator<string> {
    const reached = new Set([path]);
    const pool: string[] = [];
    const addendumOf = /^(.*)-u-boot\.dtsi$/.exec(basename(path))?.[1];
    for (const group of this.sourcesAround(path)) {
      pool.push(...group);
      // Iterating a Set takes in what is added meanwhile.
      for (const target of reached) {
        for (const candidate of pool) {
          const isAppended = target === path && basename(candidate) === `${addendumOf}.dts`;
          if (reached.has(candidate) || !(isAppended || this.includes(candidate, target))) continue;
          reached.add(candidate);
          if (!candidate.endsWith('.dtsi')) yield candidate;
        }
      }
    }
  }

  /** First the file's own folder, with the most alike names in front; then the rest of its tree or surroundings. */
  private *sourcesAround(path: string): Generator<string[]> {
    const { files } = this.project;
    const directory = dirname(path);
    const likeness = (other: string): number => sharedPrefix(basename(other).replace(/^at91-/, ''), basename(path));
    const unsaved = files.bufferPaths.filter((other) => SOURCES.test(other));
    const own = new Set([...files.walk(directory, SOURCES, 0), ...unsaved]);
    yield [...own].sort((a, b) => likeness(b) - likeness(a));

    const tree = this.project.sourceTreeOf(path);
    const homes = tree ? boardDirectories(files, tree) : [];
    const nearby: string[] = [];
    if (!homes.some((home) => path.startsWith(home))) {
      for (const other of files.walk(dirname(directory), SOURCES, NEARBY_DEPTH))
        if (nearby.push(other) >= NEARBY_FILES) break;
    }
    yield nearby.filter((other) => !own.has(other));
    if (tree && path.startsWith(tree.root))
      yield homes.flatMap((home) => [...files.walk(home, SOURCES)]).filter((other) => !own.has(other));
  }

  private includes(includer: string, target: string): boolean {
    const name = basename(target);
    return this.includesOf(includer).some(
      (include) =>
        include.name.endsWith(name) &&
        this.project
          .resolverFor(includer)
          .find({ name: include.name, from: { path: includer }, form: include.angled ? 'angled' : 'quoted' }) ===
          target,
    );
  }

  private includesOf(path: string): { name: string; angled: boolean }[] {
    const { files } = this.project;
    const version = files.versionOf(path);
    let known = this.includesByPath.get(path);
    if (!known || known.version !== version) {
      const includes = [...files.skim(path).matchAll(INCLUDE)].map(([, bracket, name, dtcName]) => ({
        // Copied, so that the file's text can be freed.
        name: Buffer.from(name ?? dtcName ?? '').toString(),
        angled: bracket === '<',
      }));
      this.includesByPath.set(path, (known = { version, includes }));
    }
    return known.includes;
  }
}

function sharedPrefix(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
