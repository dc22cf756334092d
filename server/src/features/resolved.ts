import { basename } from 'node:path';
import { count, isError, locate, printTree } from '../../../devicetree/src/index';
import type { ResolvedTree } from '../protocol';
import type { View } from '../view';

/** The merged tree as source. The origins are comments in the left margin, where a narrow editor still shows them. */
export function resolvedTree({ board, tree, workspace }: View): ResolvedTree {
  const names = board.units.map(({ source }) => basename(source.main.path)).join(' + ');
  const errors = board.findings.filter(isError).length;
  const lines = [
    `// ${names}, resolved.${errors > 0 ? ` It has ${count(errors, 'error')}, so parts may be missing.` : ''}`,
  ];
  const printed = printTree(tree).map(({ text, origin }) => {
    const range = origin && locate(origin);
    const sourceLine = range?.file.positionAt(range.start).line ?? 0;
    const place = range ? `${basename(range.file.path).replace(/[\r\n]/g, ' ')}:${sourceLine + 1}` : '';
    return {
      text: text.replace(/^\t+/, (tabs) => '  '.repeat(tabs.length)),
      path: range?.file.path,
      sourceLine,
      place,
    };
  });
  const width = printed.reduce((widest, { place }) => Math.max(widest, place.length), 0);
  const origins: ResolvedTree['origins'] = [];
  for (const { text, path, sourceLine, place } of printed) {
    if (path)
      origins.push({
        line: lines.length,
        start: 3,
        end: 3 + place.length,
        uri: workspace.uris.uriOf(path),
        sourceLine,
      });
    lines.push(`${path ? `/* ${place.padEnd(width)} */` : ' '.repeat(width + 6)} ${text}`.trimEnd());
  }
  return { text: `${lines.join('\n')}\n`, origins };
}
