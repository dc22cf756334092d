// Small trees around one DMA controller, and what the decoder finds wrong in a specifier.
import { resolve } from 'node:path';
import { decodeDma, hex, Project, type DecodedCell, type FileSystem } from '../../devicetree/src/index';

/** The root node's content as a tree. The source must be sound. */
export function treeWith(content: string) {
  const path = resolve('/board.dts');
  const text = Buffer.from(`/dts-v1/;\n/ { ${content} };\n`);
  const disk: FileSystem = {
    status: (asked) => (asked === path ? { kind: 'file', size: text.length, stamp: '' } : undefined),
    read: () => text,
    list: () => [],
    realPath: (asked) => asked,
  };
  const { tree, findings } = new Project(disk, resolve('/include')).compile(path);
  const error = findings.find(({ severity }) => severity === 'error');
  if (error) throw new Error(error.message);
  return tree;
}

export const complaintsOf = (cells: DecodedCell[]) =>
  cells.flatMap(({ fields, reservedBits }) => [
    ...fields.flatMap(({ name, problem }) => (problem ? [`${name}: ${problem}`] : [])),
    ...(reservedBits ? [`reserved ${hex(reservedBits)}`] : []),
  ]);

/** What the controllers of the tests refer to. */
const NEIGHBOURS = `
  intc: intc { interrupt-controller; #interrupt-cells = <1>; };
  tc0: tc0 { };
  tc1: tc1 { };
  master: master { #dma-cells = <2>; dma-requests = <16>; ti,tptcs = <&tc0 7>, <&tc1 5>; };`;

/** `controller` is a compatible, then any further properties. */
export function decodeOn(controller: string, cells: number[], cellCount = cells.length) {
  const [compatible, ...properties] = controller.split(' ');
  const node = `dma: dma { compatible = "${compatible}"; #dma-cells = <${cellCount}>; ${properties.join(' ')} };`;
  const tree = treeWith(NEIGHBOURS + node);
  return decodeDma(tree, tree.byLabel('dma')!, cells);
}
