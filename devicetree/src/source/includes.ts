import { LimitExceeded, LIMITS } from '../limits';
import type { FileRange, SourceFile } from './file';

export interface IncludeRequest {
  name: string;
  from: SourceFile;
  /** `next` is `#include_next`; `dtc` is `/include/` and `/incbin/`, which have a search order of their own. */
  form: 'quoted' | 'angled' | 'next' | 'dtc';
}

/** The message completes a sentence that begins with the file's name. */
export class UnreadableFile extends Error {
  constructor(
    readonly path: string,
    reason: string,
  ) {
    super(reason);
  }
}

export interface IncludeResolver {
  find(request: IncludeRequest): string | undefined;
  /** @throws UnreadableFile */
  readText(path: string): SourceFile;
  /** @throws UnreadableFile */
  readBytes(path: string): Uint8Array;
}

export interface Include {
  request: IncludeRequest;
  /** The name with its quotes or brackets. */
  range: FileRange;
  /** Absent when it was not found or could not be read. */
  path: string | undefined;
  problem: string | undefined;
}

/** Opens a board's includes and remembers them. */
export class IncludeLog {
  readonly entries: Include[] = [];
  /** All the text files of the board. */
  readonly files = new Set<SourceFile>();

  constructor(private readonly resolver: IncludeResolver) {}

  get missing(): Include[] {
    return this.entries.filter(({ path }) => path === undefined);
  }

  exists(request: IncludeRequest): boolean {
    return this.resolver.find(request) !== undefined;
  }

  open(request: IncludeRequest, range: FileRange): SourceFile | undefined {
    const file = this.load(request, range, (path) => this.resolver.readText(path));
    if (file) this.files.add(file);
    return file;
  }

  openBinary(request: IncludeRequest, range: FileRange): Uint8Array | undefined {
    return this.load(request, range, (path) => this.resolver.readBytes(path));
  }

  private load<Content>(
    request: IncludeRequest,
    range: FileRange,
    read: (path: string) => Content,
  ): Content | undefined {
    if (this.entries.length >= LIMITS.includes) throw new LimitExceeded(`There are over ${LIMITS.includes} includes.`);
    const entry: Include = { request, range, path: this.resolver.find(request), problem: undefined };
    this.entries.push(entry);
    try {
      return entry.path === undefined ? undefined : read(entry.path);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      entry.path = undefined;
      entry.problem = error.message;
      return undefined;
    }
  }
}
