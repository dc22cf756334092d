import { basename, extname, join } from 'node:path';
import type { Files } from '../project/files';
import { decodeText } from '../source/encoding';
import { UnreadableFile } from '../source/includes';
import type { TreeNode } from '../tree/node';
import { Binding, schemaOfCompatible } from './binding';
import { Rank, scanCompatibles, type Mention } from './compatible-scan';
import { matchesPattern, parseSchema, type Schema, type SchemaLoader } from './schema';

interface Entry extends Mention {
  path: string;
}

/** A fallback that this many files mention, such as `syscon`, says nothing of which one is meant. */
const GENERIC_FROM = 4;

/** Finds a tree's bindings by compatible. It is empty until `scan` has run, and reads a binding only when asked. */
export class BindingIndex implements SchemaLoader {
  private byCompatible = new Map<string, Entry[]>();
  private patterns: Entry[] = [];
  private scanned = new Map<string, { version: unknown; entries: Entry[] }>();

  constructor(
    private readonly files: Files,
    readonly directory: string,
    /** Only the bindings in this folder are indexed. */
    private readonly subfolder = '',
  ) {}

  /** Brings the index up to date, a file a step, so that a caller can do other work in between. */
  *scan(): Generator<void> {
    const scanned = new Map<string, { version: unknown; entries: Entry[] }>();
    for (const path of this.files.walk(join(this.directory, this.subfolder), /\.(yaml|txt)$/)) {
      const version = this.files.versionOf(path);
      const known = this.scanned.get(path);
      scanned.set(path, known && known.version === version ? known : { version, entries: this.entriesOf(path) });
      yield;
    }
    this.scanned = scanned;
    this.byCompatible = new Map();
    this.patterns = [];
    for (const { entries } of scanned.values()) {
      for (const entry of entries) {
        if (entry.isPattern) this.patterns.push(entry);
        else this.byCompatible.set(entry.text, [...(this.byCompatible.get(entry.text) ?? []), entry]);
      }
    }
  }

  scanNow(): this {
    Array.from(this.scan());
    return this;
  }

  /** Every compatible that a YAML binding names, with the file that does. */
  *compatibles(): Generator<[compatible: string, path: string]> {
    for (const [compatible, entries] of this.byCompatible) {
      const entry = entries.find(({ rank }) => rank !== Rank.Prose);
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
    return this.forCompatible(compatible) ?? (parent && this.forNode(parent)?.child(name, compatible));
  }

  load(path: string): Schema | undefined {
    const file = this.files.tryRead(path);
    return file && parseSchema(file);
  }

  private bestPath(name: string, all: readonly string[]): string | undefined {
    const exact = this.byCompatible.get(name) ?? [];
    // A loose pattern would claim every compatible of its vendor.
    const byPattern = (): Entry[] =>
      this.patterns.filter(({ text, rank }) => rank === Rank.Own && /,[\w(]/.test(text) && matchesPattern(text, name));
    const entries = exact.some(({ rank }) => rank !== Rank.Prose) ? exact : [...byPattern(), ...exact];
    const bestRank = Math.min(...entries.map(({ rank }) => rank));
    const paths = [...new Set(entries.filter(({ rank }) => rank === (bestRank as Rank)).map(({ path }) => path))];
    const score = (path: string): number =>
      all.filter((other) => this.byCompatible.get(other)?.some((entry) => entry.path === path)).length +
      (basename(path, extname(path)) === name ? 0.5 : 0);
    const best = paths.sort((a, b) => score(b) - score(a))[0];
    return best !== undefined && (paths.length < GENERIC_FROM || score(best) > 1) ? best : undefined;
  }

  private entriesOf(path: string): Entry[] {
    try {
      // Read past the cache of source files, which thousands of these would flush.
      const { text } = decodeText(this.files.readBytes(path));
      return scanCompatibles(path, text.replaceAll('\r\n', '\n')).map((mention) => ({ ...mention, path }));
    } catch (error) {
      if (error instanceof UnreadableFile) return [];
      throw error;
    }
  }
}
