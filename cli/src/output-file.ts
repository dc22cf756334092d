import { resolve } from 'node:path';
import type { Program } from '../../debugger/src/index';
import { WholeFile } from '../../debugger/src/whole-file';
import { filesOf, type Project } from '../../devicetree/src/index';
import { UsageError } from './exit';

export class OutputFile extends WholeFile {
  constructor(path: string) {
    super(path, UsageError);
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
