import { basename } from 'node:path';
import { count, isError, locate, printTree } from '../../../devicetree/src/index';
import type { ResolvedTree } from '../protocol';
import type { View } from '../view';

const ORIGIN_COLUMN = 72;
const TAB_WIDTH = 8;

/** The merged tree as source, each line with a comment that says where it comes from. */
export function resolvedTree({ board, tree, workspace }: View): ResolvedTree {
  const names = board.units.map(({ source }) => basename(source.main.path)).join(' + ');
  const errors = board.findings.filter(isError).length;
  const lines = [
    `// ${names}, resolved.${errors > 0 ? ` It has ${count(errors, 'error')}, so parts may be missing.` : ''}`,
  ];
  const origins: ResolvedTree['origins'] = [];
  for (const { text, origin } of printTree(tree)) {
    if (!origin) {
      lines.push(text);
      continue;
    }
    const { file, start } = locate(origin);
    const sourceLine = file.positionAt(start).line;
    const width = text.replaceAll('\t', ' '.repeat(TAB_WIDTH)).length;
    const lead = `${text}${' '.repeat(Math.max(1, ORIGIN_COLUMN - width))}// `;
    const line = `${lead}${basename(file.path).replace(/[\r\n]/g, ' ')}:${sourceLine + 1}`;
    origins.push({
      line: lines.length,
      start: lead.length,
      end: line.length,
      uri: workspace.uris.uriOf(file.path),
      sourceLine,
    });
    lines.push(line);
  }
  return { text: `${lines.join('\n')}\n`, origins };
}
