import type { TextEdit } from 'vscode-languageserver';
import { formatDevicetree, type SourceFile } from '../../../devicetree/src/index';
import { editOf } from '../uris';

/** Formats the lines from `start` to `end`. The style is the kernel's, whatever the editor's tab settings are. */
export function format(file: SourceFile, start = 0, end = file.text.length): TextEdit[] {
  const from = start - file.positionAt(start).character;
  const last = file.positionAt(end);
  // A selection of whole lines ends at the start of the next one, which is not part of it.
  const to =
    last.character === 0 && end > start && end < file.text.length
      ? end - 1
      : file.offsetAt({ line: last.line, character: Infinity });
  return formatDevicetree(file.text)
    .filter((edit) => edit.start >= from && edit.end <= to)
    .map(({ newText, ...offsets }) => editOf({ range: { file, ...offsets }, newText }));
}
