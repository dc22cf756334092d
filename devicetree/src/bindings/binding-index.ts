import { basename, extname, join } from 'node:path';
import type { Files } from '../project/files';
import type { TreeNode } from '../tree/node';
import { isPinState } from '../tree/pins';
import { Binding, schemaOfCompatible } from './binding';
import { Rank, scanCompatibles, type Mention } from './compatible-scan';
import { matchesPattern, parseSchema, type Schema, type SchemaLoader } from './schema';

/** A fallback that this many files mention, such as `syscon`, says nothing of which one is meant. */
const GENERIC_FROM = 4;
const RANKS = 3;

/** The schemas that apply to a node by its place or its properties, whatever its compatible. */
function commonSchemasOf(node: TreeNode): string[] {
  if (node.name === 'thermal-zones') return ['thermal/thermal-zones.yaml'];
  if (isPinState(node)) return ['pinctrl/pinmux-node.yaml', 'pinctrl/pincfg-node.yaml'];
  return node.properties.some(({ name }) => name.startsWith('regulator-')) ? ['regulator/regulator.yaml'] : [];
}

/** Finds a tree's bindings by compatible. It is empty until `scan` has run, and reads a binding only when asked. */
export class BindingIndex implements SchemaLoader {
  /** Of each compatible, the files that mention it: one number each, made of the file's index and the rank. */
  private byCompatible = new Map<string, number | number[]>();
  private patterns: { pattern: string; path: string }[] = [];
  private paths: string[] = [];

  constructor(
    private readonly files: Files,
    readonly directory: string,
    /** Only the bindings in this folder are indexed. */
    private readonly subfolder = '',
  ) {}

  /** Builds the index anew, a file a step, so that a caller can do other work in between. */
  *scan(): Generator<void> {
    const byCompatible = new Map<string, number | number[]>();
    const patterns: typeof this.patterns = [];
    const paths: string[] = [];
    for (const path of this.files.walk(join(this.directory, this.subfolder), /\.(yaml|txt)$/)) {
      const index = paths.push(path) - 1;
      for (const { text, isPattern, rank } of this.mentionsIn(path)) {
        const [known, code] = [byCompatible.get(text), index * RANKS + rank];
        if (!isPattern) byCompatible.set(text, known === undefined || known === code ? code : [known, code].flat());
        // A loose pattern would claim every compatible of its vendor.
        else if (rank === Rank.Own && /,[\w(]/.test(text)) patterns.push({ pattern: text, path });
      }
      yield;
    }
    [this.byCompatible, this.patterns, this.paths] = [byCompatible, patterns, paths];
  }

  scanNow(): this {
    Array.from(this.scan());
    return this;
  }

  /** Every compatible that a YAML binding names, with the file that does. */
  *compatibles(): Generator<[compatible: string, path: string]> {
    for (const compatible of this.byCompatible.keys()) {
      const entry = this.entriesOf(compatible).find(({ rank }) => rank !== Rank.Prose);
      if (entry) yield [compatible, entry.path];
    }
  }

  /** The binding of the most specific compatible that has one. */
  forCompatible(compatible: readonly string[]): Binding | undefined {
    for (const name of compatible) {
      const file = this.files.tryRead(this.bestPath(name, compatible) ?? '');
      if (!file) continue;
      const top = file.path.endsWith('.yaml') ? parseSchema(file) : undefined;
      return new Binding(file, top ? [schemaOfCompatible(top, name)] : [], compatible, this);
    }
    return undefined;
  }

  /** A node without a binding of its own may be described by its parent's. */
  forNode(node: TreeNode): Binding | undefined {
    const { compatible, parent, name } = node;
    const own = this.forCompatible(compatible) ?? (parent && this.forNode(parent)?.child(name, compatible));
    const common = commonSchemasOf(node).flatMap((path) => this.load(join(this.directory, path)) ?? []);
    const [first] = common;
    if (!first) return own;
    return own?.extendedBy(common) ?? new Binding(first.file, [], compatible, this, common);
  }

  load(path: string): Schema | undefined {
    const file = this.files.tryRead(path);
    return file && parseSchema(file);
  }

  private entriesOf(compatible: string): { path: string; rank: Rank }[] {
    const codes = [this.byCompatible.get(compatible) ?? []].flat();
    return codes.map((code) => ({ path: this.paths[Math.floor(code / RANKS)] ?? '', rank: code % RANKS }));
  }

  private bestPath(name: string, all: readonly string[]): string | undefined {
    const entries = this.entriesOf(name);
    if (entries.every(({ rank }) => rank === Rank.Prose)) {
      for (const { pattern, path } of this.patterns)
        if (matchesPattern(pattern, name)) entries.push({ path, rank: Rank.Own });
    }
    const bestRank: Rank = Math.min(...entries.map(({ rank }) => rank));
    const paths = [...new Set(entries.filter(({ rank }) => rank === bestRank).map(({ path }) => path))];
    const mentioning = all.map((other) => new Set(this.entriesOf(other).map(({ path }) => path)));
    const score = (path: string): number =>
      mentioning.filter((files) => files.has(path)).length + (basename(path, extname(path)) === name ? 0.5 : 0);
    const best = paths.sort((a, b) => score(b) - score(a))[0];
    return best !== undefined && (paths.length < GENERIC_FROM || score(best) > 1) ? best : undefined;
  }

  private mentionsIn(path: string): Mention[] {
    return scanCompatibles(path, this.files.skim(path).replaceAll('\r\n', '\n'));
  }
}
