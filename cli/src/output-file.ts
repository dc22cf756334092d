import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Program } from '../../debugger/src/index';
import { filesOf, type Project } from '../../devicetree/src/index';
import { UsageError } from './exit';

/** Replaces a file whole or not at all. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  let staging: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a device such as /dev/null.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    staging = `${target}.${process.pid}.partial`;
    writeFileSync(staging, content, { mode: existing?.mode });
    renameSync(staging, target);
  } catch (error) {
    if (staging) rmSync(staging, { force: true });
    throw new UsageError(`${path} cannot be written: ${error instanceof Error ? error.message : String(error)}`);
  }
}

/** @throws UsageError if the scenario or its board reads this file. */
export function refuseInput(path: string, { files }: Project, program: Program): void {
  const contents = program.statements.flatMap(({ action }) => action.input?.path ?? []);
  const inputs = [program.path, ...contents.map((name) => resolve(dirname(program.path), name))]
    .map((input) => files.canonical(input))
    .concat(
      filesOf(program.board.source).map((file) => file.path),
      program.drivers?.files ?? [],
    );
  if (inputs.includes(files.canonical(path)))
    throw new UsageError(`${path} is an input of this run, and would be overwritten.`);
}
