import type { DocumentLink } from 'vscode-languageserver';
import { rangeOf } from '../uris';
import type { View } from '../view';

export function documentLinks({ unit, file, workspace }: View): DocumentLink[] {
  // A file that is read twice has each of its includes logged twice.
  const includes = new Map(
    unit.includes.entries.filter(({ range }) => range.file === file).map((entry) => [entry.range.start, entry]),
  );
  return [...includes.values()].flatMap(({ range, path }) =>
    path ? [{ range: rangeOf(range), target: workspace.uris.uriOf(path) }] : [],
  );
}
