import { dirname, isAbsolute, join } from 'node:path';
import type { SourceFile } from '../source/file';
import type { IncludeRequest, IncludeResolver } from '../source/includes';
import type { Files } from './files';
import { isInside, type SearchPath } from './source-tree';

/** Finds the includes of the boards of one directory, in the order in which cpp and dtc search. */
export class Resolver implements IncludeResolver {
  private readonly found = new Map<string, string | undefined>();

  constructor(
    private readonly files: Files,
    readonly boardDirectory: string,
    readonly searchPaths: readonly SearchPath[],
  ) {}

  find({ name, from, form }: Omit<IncludeRequest, 'from'> & { from: { path: string } }): string | undefined {
    const key = `${form}\0${name}\0${form === 'angled' ? '' : from.path}`;
    if (!this.found.has(key)) this.found.set(key, this.search(name, this.placesFor(form, from.path)));
    return this.found.get(key);
  }

  placesFor(form: IncludeRequest['form'], from: string): readonly SearchPath[] {
    const { searchPaths } = this;
    if (form === 'angled') return searchPaths;
    if (form === 'next')
      return searchPaths.slice(searchPaths.findIndex(({ directory }) => isInside(directory, from)) + 1);
    return [
      { directory: dirname(from) },
      ...(form === 'dtc' ? [{ directory: this.boardDirectory }] : []),
      ...searchPaths,
    ];
  }

  readText(path: string): SourceFile {
    return this.files.read(path);
  }

  readBytes(path: string): Uint8Array {
    return this.files.readBytes(path);
  }

  /** A folder of the right name is passed over, but is the answer if nothing else is, so that the error can say so. */
  private search(name: string, places: readonly SearchPath[]): string | undefined {
    let folder: string | undefined;
    for (const { directory, prefix = '' } of places) {
      if (!name.startsWith(prefix)) continue;
      const path = isAbsolute(name) ? name : join(directory, name.slice(prefix.length));
      const kind = this.files.kindOf(path);
      if (kind === 'directory') folder ??= path;
      else if (kind) return this.files.canonical(path);
    }
    return folder;
  }
}
