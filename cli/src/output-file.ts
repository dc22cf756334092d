import { closeSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Program } from '../../debugger/src/index';
import { filesOf, type Project } from '../../devicetree/src/index';
import { UsageError } from './exit';

/** A file that is written piece by piece, and takes the place of the old one only when it is whole. */
export class OutputFile {
  private readonly target: string;
  /** Absent for a device such as /dev/null, which renaming would replace. */
  private readonly staging: string | undefined;
  private descriptor: number | undefined;

  constructor(private readonly path: string) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    this.target = existing?.isFile() ? realpathSync(path) : path;
    this.staging = existing && !existing.isFile() ? undefined : `${this.target}.${process.pid}.partial`;
    this.attempt(() => mkdirSync(dirname(this.target), { recursive: true }));
    this.descriptor = this.attempt(() => openSync(this.staging ?? path, 'w', existing?.mode));
  }

  write(content: string | Uint8Array): void {
    this.attempt(() => writeFileSync(this.descriptor ?? -1, content));
  }

  finish(): void {
    this.attempt(() => {
      this.close();
      if (this.staging) renameSync(this.staging, this.target);
    });
  }

  /** Does nothing after `finish`. */
  discard(): void {
    this.close();
    if (this.staging) rmSync(this.staging, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new UsageError(`${this.path} cannot be written: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
}

/** Replaces a file whole or not at all. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const file = new OutputFile(path);
  try {
    file.write(content);
    file.finish();
  } finally {
    file.discard();
  }
}

/** One name for a file, whatever links lead to it. */
export const realPathOf = (path: string, { files }: Project): string => files.disk.realPath(files.canonical(path));

/** @throws UsageError if the scenario or its board reads this file. */
export function refuseInput(path: string, project: Project, program: Program): void {
  const inputs = new Set([
    program.path,
    ...program.statements.flatMap(({ action: { input } }) => (input ? resolve(program.folder, input.path) : [])),
    ...filesOf(program.board.source).map((file) => file.path),
    ...(program.drivers?.files ?? []),
  ]);
  const output = realPathOf(path, project);
  if ([...inputs].some((input) => realPathOf(input, project) === output))
    throw new UsageError(`${path} is an input of this run, and would be overwritten.`);
}
