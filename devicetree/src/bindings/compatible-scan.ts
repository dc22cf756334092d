/** How surely a file is the binding of a compatible that it mentions. Lower is surer. */
export const enum Rank {
  /** In the file's own `compatible`. */
  Own,
  /** In that of a child node that it describes. */
  Child,
  /** Quoted in a binding that is still plain text. */
  Prose,
}

export interface Mention {
  /** A compatible, or the source of a regular expression for some. */
  text: string;
  isPattern: boolean;
  rank: Rank;
}

/** A string cut from a file keeps the whole file in memory, and a copy does not. */
const copyOf = (text: string): string => Buffer.from(text).toString();

/**
 * The compatibles that a binding file describes. This goes by indentation, because the kernel's bindings all keep one
 * layout and parsing thousands of them takes many seconds. The one that is needed gets a real parse.
 */
export function scanCompatibles(path: string, text: string): Mention[] {
  if (path.endsWith('.txt')) {
    const prose = text.split(/^examples?\b/im, 1)[0] ?? '';
    return [...prose.matchAll(/"([a-z][\w-]*,[\w.+-]+)"/g)].map(([, name = '']) => ({
      text: copyOf(name),
      isPattern: false,
      rank: Rank.Prose,
    }));
  }
  const mentions: Mention[] = [];
  for (const { 1: indent = '', 2: block = '', index } of text.matchAll(
    /^( +)compatible:(.*\n(?:(?:\1 .*|\1- .*|\s*#.*|\s*?)\n)*)/gm,
  )) {
    const section = topLevelKeyBefore(text, index);
    if (section === 'examples') break;
    if (!['properties', 'patternProperties', 'additionalProperties', '$defs', 'definitions'].includes(section))
      continue;
    const rank = section === 'properties' && indent.length === 2 ? Rank.Own : Rank.Child;
    // A child's `contains` only points at a binding that is elsewhere.
    if (rank === Rank.Child && /^\s*contains:/.test(block)) continue;
    for (const line of block.split('\n')) {
      const pattern = /pattern: *(["']?)(\^.*?)\1 *(?:#.*)?$/.exec(line)?.[2];
      if (pattern) mentions.push({ text: copyOf(pattern.replaceAll('\\\\', '\\')), isPattern: true, rank });
      const [, single, inline] =
        /^\s*(?:(?:- +|(?:- +)?const: *)["']?([\w,.+/-]+)["']?|(?:- +)?enum: *\[(.*)\])\s*(?:#.*)?$/.exec(line) ?? [];
      const names = single ? [single] : (inline?.split(/, +/).map((name) => name.replace(/["' ]/g, '')) ?? []);
      for (const name of names) mentions.push({ text: copyOf(name), isPattern: false, rank });
    }
  }
  return mentions;
}

function topLevelKeyBefore(text: string, offset: number): string {
  for (let end = offset; end > 0;) {
    const start = text.lastIndexOf('\n', end - 2) + 1;
    if (/[\w$]/.test(text.charAt(start))) return text.slice(start, text.indexOf(':', start));
    end = start < end ? start : 0;
  }
  return '';
}
