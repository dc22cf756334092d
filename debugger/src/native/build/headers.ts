// Which of a source's includes come from the kernel tree, and which are stood in for.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Headers that describe an interface or a chip, and need little of the kernel around them. */
const FROM_THE_TREE =
  /^(linux\/(dmaengine|i2c|list)\.h$|uapi\/linux\/i2c\.h$|dt-bindings\/|soc\/|linux\/(platform_data|mfd|dma)\/)|at91|atmel|microchip|mchp/;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*([<"])([\w./+-]+)[>"]/gm;
const STAND_IN = '#include <stand-in.h>\n';

/** All that goes into one object file. */
export interface Inputs {
  /** The text of each file, by path. */
  files: Map<string, string>;
  /** The text to give the compiler for each name in angle brackets. */
  headers: Map<string, string>;
}

/**
 * Follows every include, whatever conditions it is under. A header that exists nowhere is left for the compiler to miss.
 * @param unsaved Counts in place of the files of its paths.
 */
export function findInputs(sources: readonly string[], tree: string, unsaved: ReadonlyMap<string, string>): Inputs {
  const inputs: Inputs = { files: new Map(), headers: new Map() };
  const visit = (path: string): void => {
    if (inputs.files.has(path)) return;
    const text = unsaved.get(path) ?? readFileSync(path, 'utf8');
    inputs.files.set(path, text);
    for (const [, bracket, name = ''] of text.matchAll(INCLUDE)) {
      const beside = resolve(dirname(path), name);
      const inTree = [join(tree, 'include', name), join(tree, 'include/uapi', name)].find(existsSync);
      if (bracket === '"' && existsSync(beside)) visit(beside);
      else if (name.includes('..')) continue;
      else if (inTree && FROM_THE_TREE.test(name)) {
        inputs.headers.set(name, `${STAND_IN}#include "${inTree}"\n`);
        visit(inTree);
      } else if (inTree || name.startsWith('asm/')) inputs.headers.set(name, STAND_IN);
    }
  };
  sources.forEach(visit);
  return inputs;
}
