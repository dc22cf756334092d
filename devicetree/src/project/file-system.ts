export interface FileStatus {
  kind: 'file' | 'directory' | 'other';
  size: number;
  /** Changes whenever the content does. */
  stamp: string;
}

/** The library's only way to the disk. Links are followed. */
export interface FileSystem {
  /** Names that differ only in case may be one file. `realPath` then gives the case that it has on disk. */
  ignoresCase?: boolean;
  status(path: string): FileStatus | undefined;
  /** @throws Error with the reason in its message */
  read(path: string): Uint8Array;
  /** Empty for what is not a directory. Links to directories are left out, so a walk cannot loop. */
  list(directory: string): { name: string; isDirectory: boolean }[];
  /** The path itself if it does not exist. */
  realPath(path: string): string;
}
