import { LimitExceeded, LIMITS } from '../../limits';
import { SourceBuilder, type ExpandedSource } from '../expanded-source';
import type { SourceFile } from '../file';
import type { IncludeLog } from '../includes';

// Strings and comments are matched only to pass over them.
const INCLUDE_OR_INERT = /\/include\/\s*"((?:[^\\"]|\\.)*)"|"(?:[^\\"\n]|\\.)*"|'(?:[^\\']|\\.)'|\/\*[^]*?\*\/|\/\/.*/g;

/** Carries out `/include/`. dtc does that after cpp has run, so the included text is not preprocessed. */
export function spliceDtsIncludes(
  source: ExpandedSource,
  includes: IncludeLog,
  includer?: SourceFile,
  depth = 0,
): ExpandedSource {
  if (!source.text.includes('/include/')) return source;
  if (depth >= LIMITS.includeDepth) {
    throw new LimitExceeded(`Includes are nested ${LIMITS.includeDepth} deep. Does ${includer?.path} include itself?`);
  }
  const output = new SourceBuilder();
  let copied = 0;
  for (const { 0: written, 1: name, index } of source.text.matchAll(INCLUDE_OR_INERT)) {
    if (name === undefined) continue;
    output.copyExpanded(source, copied, index);
    output.separate();
    copied = index + written.length;
    const range = source.locate(copied - name.length - 2, copied);
    const file = includes.open({ name, from: includer ?? source.main, form: 'dtc' }, range);
    if (!file) continue;
    const plain = new SourceBuilder();
    plain.copy(file, 0, file.spliced.length);
    const nested = spliceDtsIncludes(plain.finish(file), includes, file, depth + 1);
    output.copyExpanded(nested, 0, nested.text.length);
    output.separate();
  }
  output.copyExpanded(source, copied, source.text.length);
  return output.finish(source.main);
}
