// Running the C drivers of a reference tree, as they are or with edits.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

export const MASTER = 'drivers/i2c/busses/i2c-at91-master.c';
export const CORE = 'drivers/i2c/busses/i2c-at91-core.c';
export const XDMAC = 'drivers/dma/at_xdmac.c';

const COPIED = {
  'drivers/i2c/busses': /^i2c-at91/,
  'drivers/dma': /^(at_|virt-dma|dmatest|dmaengine\.h)/,
  'drivers/mfd': /flexcom/,
};

/** A tree in `parent` whose drivers can be edited. */
export function copyDrivers(kernel: string, parent: string): string {
  const tree = realpathSync(mkdtempSync(join(parent, 'linux-')));
  for (const name of ['include', 'arch', 'Makefile']) symlinkSync(join(kernel, name), join(tree, name));
  for (const [folder, pattern] of Object.entries(COPIED))
    for (const name of readdirSync(join(kernel, folder)).filter((file) => pattern.test(file))) {
      mkdirSync(dirname(join(tree, folder, name)), { recursive: true });
      cpSync(join(kernel, folder, name), join(tree, folder, name));
    }
  return tree;
}

/** Replaces the first match, which must exist. `$&` stands for it. */
export function edit(path: string, pattern: string | RegExp, replacement: string) {
  const text = readFileSync(path, 'utf8');
  const edited = text.replace(pattern, replacement);
  if (edited === text) throw new Error(`${pattern} is not in ${path}.`);
  writeFileSync(path, edited);
}

/** From 1: the first line with `text`, at or after the first with `after`. */
export function lineOf(path: string, text: string, after = ''): number {
  const lines = readFileSync(path, 'utf8').split('\n');
  const start = lines.findIndex((line) => line.includes(after));
  const index = lines.findIndex((line, at) => at >= start && line.includes(text));
  if (index < 0) throw new Error(`${text} is not in ${path}.`);
  return index + 1;
}
