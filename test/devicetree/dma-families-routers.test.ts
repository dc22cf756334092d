import { expect, test } from 'vitest';
import { followRouter } from '../../devicetree/src/index';
import { treeWith } from '../support/dma';

const node = (label: string, compatible: string, cells: number, masters = '') =>
  `${label}: ${label} { compatible = "${compatible}"; #dma-cells = <${cells}>; ${masters && `dma-masters = <${masters}>;`} };`;

function follow(nodes: string[], cells: number[]) {
  const tree = treeWith(nodes.join('\n'));
  return followRouter(tree, tree.byLabel('mux')!, cells);
}

/** Each route as "mux > dma: ? 0", where ? is a cell that is picked at run time. */
const routes = (nodes: string[], cells: number[]) =>
  follow(nodes, cells).map(({ via, controller, cells: passed }) => {
    const values = passed?.map(({ value }) => value ?? '?').join(' ') ?? 'unknown';
    return `${[...via, controller].map(({ name }) => name).join(' > ')}: ${values}`;
  });

const STM32 = [
  node('mux', 'st,stm32h7-dmamux', 3, '&a &b'),
  node('a', 'st,stm32-dma', 4),
  node('b', 'st,stm32-dma', 4),
];
const EDMA = node('a', 'ti,edma3-tpcc', 2);

test('a DMAMUX leads to each of its masters, on a channel that it picks', () => {
  expect(routes(STM32, [33, 0x400, 5])).toEqual(['mux > a: ? 0 1024 5', 'mux > b: ? 0 1024 5']);
});

test('a passed cell says where it comes from and how the controller reads it', () => {
  const [channel, request, configuration] = follow(STM32, [33, 0x20400, 5])[0]!.cells!;
  expect(channel).toEqual({ value: undefined, from: undefined, fieldNames: ['CHANNEL'], decoded: undefined });
  expect(request).toMatchObject({ value: 0, from: undefined, fieldNames: ['REQUEST'] });
  expect(configuration!.from).toBe(1);
  expect(configuration!.decoded!.fields.at(-1)).toMatchObject({ name: 'PL', meaning: 'high priority' });
});

test.each([
  ['ti,dra7-dma-crossbar', node('a', 'ti,omap4430-sdma', 1), [76], '?'],
  ['ti,dra7-dma-crossbar', EDMA, [129, 1], '? 1'],
  ['ti,am335x-edma-crossbar', EDMA, [12, 2, 1], '12 2'],
  ['nxp,lpc1850-dmamux', node('a', 'arm,pl080', 2), [9, 3, 2], '9 2'],
  ['nxp,lpc3220-dmamux', node('a', 'arm,pl080', 2), [3, 2, 1], '3 2'],
])('%s passes on what its driver does', (compatible, master, cells, passed) => {
  expect(routes([node('mux', compatible, cells.length, '&a'), master], cells)).toEqual([`mux > a: ${passed}`]);
});

test('the RZ/N1 multiplexer bit picks the master', () => {
  const nodes = [
    node('mux', 'renesas,rzn1-dmamux', 6, '&a &b'),
    node('a', 'renesas,rzn1-dma', 3, '1'),
    node('b', 'renesas,rzn1-dma', 4, '1'),
  ];
  expect(routes(nodes, [15, 0, 0, 3, 15, 1])).toEqual(['mux > a: 15 0 0']);
  expect(routes(nodes, [0, 0, 0, 3, 16, 1])).toEqual(['mux > b: 0 0 0 3']);
});

test('a chain is followed, with each cell traced back to the client', () => {
  const nodes = [node('mux', 'nxp,lpc1850-dmamux', 3, '&next'), node('next', 'ti,dra7-dma-crossbar', 2, '&a'), EDMA];
  expect(routes(nodes, [9, 3, 1])).toEqual(['mux > next > a: ? 1']);
  expect(follow(nodes, [9, 3, 1])[0]!.cells![1]!.from).toBe(2);
});

test('loops and phandles that lead nowhere are passed over', () => {
  const nodes = [
    node('mux', 'ti,dra7-dma-crossbar', 2, '&mux 99 &next'),
    node('next', 'ti,dra7-dma-crossbar', 2, '&mux &next &a'),
    EDMA,
  ];
  expect(routes(nodes, [1, 0])).toEqual(['mux > next > a: ? 0']);
});

test('an unknown router or a specifier of the wrong length gives the masters without cells', () => {
  expect(routes([node('mux', 'acme,mux', 1, '&a'), EDMA], [1])).toEqual(['mux > a: unknown']);
  expect(routes(STM32, [33])).toEqual(['mux > a: unknown', 'mux > b: unknown']);
});

test("DesignWare's count of bus masters is not taken for a phandle", () => {
  const other = 'other { phandle = <2>; #dma-cells = <1>; };';
  expect(routes([node('mux', 'snps,dma-spear1340', 3, '2'), other], [0, 0, 1])).toEqual([]);
});
