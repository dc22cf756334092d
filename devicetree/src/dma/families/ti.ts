import { hex } from '../../numbers';
import type { TreeNode } from '../../tree/node';
import {
  dmaController,
  mastersOf,
  wholeCell,
  type CellLayout,
  type DmaFamily,
  type FieldContext,
  type FieldFacts,
} from '../family';
import { below, belowMasterRequests, requestCell, unless, upTo } from './fields';

// Linux has no binding for it. Lines count from 1, so the highest is `dma-requests` itself.
export const omapSdma = dmaController({
  name: 'TI sDMA',
  compatible: ['ti,omap-sdma', ...[2420, 2430, 3430, 3630, 4430].map((soc) => `ti,omap${soc}-sdma`)],
  cells: [
    requestCell({
      summary: 'request line, counted from 1',
      values: ['no request line'],
      open: true,
      ...upTo('dma-requests', 127),
    }),
  ],
});

/** `ti,tptcs` pairs each transfer controller with its priority. */
function transferControllerCell(edmaOf: (context: FieldContext) => TreeNode | undefined): CellLayout {
  const pairsOf = (context: FieldContext): number[] | undefined => edmaOf(context)?.numbers('ti,tptcs');
  return {
    TC: wholeCell({
      summary: 'transfer controller that serves the channel',
      ...unless(0),
      max: (context) => Math.ceil((pairsOf(context)?.length ?? 16) / 2) - 1,
      rule: "an index into the eDMA's `ti,tptcs`",
      describe: (index, context) => {
        const [phandle = 0, priority] = pairsOf(context)?.slice(2 * index) ?? [];
        const node = context.tree.byPhandle(phandle);
        return node && priority !== undefined ? `TC ${index}, ${node.displayName} at priority ${priority}` : undefined;
      },
    }),
  };
}

// The driver asks the hardware how many channels it has, and ignores `dma-requests`.
const EVENT_CELL = requestCell({ summary: 'request line (event), which is also the channel', max: 63 });
const MASTER_TC_CELL = transferControllerCell(({ tree, controller }) => mastersOf(tree, controller)[0]);

export const tiEdma = dmaController({
  name: 'TI eDMA3',
  compatible: ['ti,edma3-tpcc'],
  binding: 'dma/ti-edma.txt',
  cells: [EVENT_CELL, transferControllerCell(({ controller }) => controller)],
});

export const tiLegacyEdma = dmaController({
  name: 'TI eDMA3, deprecated binding',
  compatible: ['ti,edma3'],
  binding: 'dma/ti-edma.txt',
  cells: [EVENT_CELL],
});

const CROSSBAR_INPUT_CELL = requestCell({
  summary: 'crossbar input',
  noun: 'crossbar input',
  ...below('dma-requests', 256),
});

/** It takes as many cells as its master: one before an sDMA, two before an eDMA. */
export const dra7Crossbar = dmaController({
  name: 'TI DRA7 DMA crossbar',
  compatible: ['ti,dra7-dma-crossbar'],
  binding: 'dma/ti-dma-crossbar.txt',
  router: true,
  routing: { cells: ['allocated', 1] },
  cells: [CROSSBAR_INPUT_CELL],
  otherForms: [[CROSSBAR_INPUT_CELL, MASTER_TC_CELL]],
});

export const am335xCrossbar = dmaController({
  name: 'TI AM335x eDMA crossbar',
  compatible: ['ti,am335x-edma-crossbar'],
  binding: 'dma/ti-dma-crossbar.txt',
  router: true,
  routing: { cells: [0, 1] },
  cells: [
    requestCell({ summary: 'request line of the eDMA to take over', ...belowMasterRequests(64) }),
    MASTER_TC_CELL,
    {
      EVENT: wholeCell({
        summary: 'crossbar event to put on that line',
        noun: 'crossbar event',
        telling: true,
        values: ["the line's own event"],
        open: true,
        ...below('dma-requests', 64),
      }),
    },
  ],
});

const cppi41 = (
  soc: string,
  compatible: string,
  binding: string,
  ports: number,
  describe: (port: number) => string,
): DmaFamily => ({
  name: `TI ${soc} CPPI 4.1`,
  compatible: [compatible],
  binding,
  cells: [
    {
      PORT: wholeCell({
        summary: 'USB endpoint',
        role: 'channel',
        noun: 'port',
        describe,
        ...below('dma-channels', ports),
      }),
    },
    { DIRECTION: wholeCell({ summary: 'direction', values: ['receive', 'transmit'], telling: true }) },
  ],
});

export const am335xCppi41 = cppi41(
  'AM335x',
  'ti,am3359-cppi41',
  'usb/am33xx-usb.txt',
  30,
  (port) => `USB${Math.floor(port / 15)} endpoint ${(port % 15) + 1}`,
);
export const da8xxCppi41 = cppi41('DA8xx', 'ti,da830-cppi41', 'usb/da8xx-usb.txt', 4, (port) => `endpoint ${port + 1}`);

const describeThread = (thread: number): string =>
  `${thread & 0x8000 ? 'transmit to' : 'receive from'} thread ${hex(thread, 4)}`;

const THREAD: FieldFacts = {
  summary: 'PSI-L thread of the peripheral; those from 0x8000 transmit',
  role: 'request',
  noun: 'thread',
  hex: true,
  max: 0xffff,
  describe: describeThread,
};
const THREAD_CELL = { THREAD: wholeCell(THREAD) };
const ASEL_CELL = { ASEL: wholeCell({ summary: 'address space that the channel selects', max: 15, ...unless(0) }) };

export const k3Udma = dmaController({
  name: 'TI K3 UDMA',
  compatible: ['am654', 'j721e'].flatMap((soc) => [`ti,${soc}-navss-main-udmap`, `ti,${soc}-navss-mcu-udmap`]),
  binding: 'dma/ti/k3-udma.yaml',
  cells: [THREAD_CELL],
  otherForms: [
    [
      THREAD_CELL,
      { ATYPE: wholeCell({ summary: 'type of the addresses that the channel uses', max: 2, ...unless(0) }) },
    ],
  ],
});

export const k3Pktdma = dmaController({
  name: 'TI K3 PKTDMA',
  compatible: ['ti,am64-dmss-pktdma'],
  binding: 'dma/ti/k3-pktdma.yaml',
  cells: [THREAD_CELL, ASEL_CELL],
});

const SPLIT = 0;
const LOCAL_TRIGGER = 3;

export const k3Bcdma = dmaController({
  name: 'TI K3 BCDMA',
  compatible: ['ti,am64-dmss-bcdma', 'ti,am62a-dmss-bcdma-csirx', 'ti,j721s2-dmss-bcdma-csi'],
  binding: 'dma/ti/k3-bcdma.yaml',
  cells: [
    {
      TYPE: wholeCell({
        summary: 'kind of channel',
        values: [
          'split channel',
          'block copy on global trigger 1',
          'block copy on global trigger 2',
          'block copy on a local trigger',
        ],
        ...unless(SPLIT),
      }),
    },
    {
      THREAD: wholeCell({
        ...THREAD,
        summary: 'PSI-L thread of a split channel, or the block copy channel for a local trigger',
        max: ({ cells: [type] }) => (type === SPLIT ? 0xffff : undefined),
        rule: 'up to 0xffff for a split channel',
        describe: (value, { cells: [type] }) =>
          type === SPLIT
            ? describeThread(value)
            : type === LOCAL_TRIGGER
              ? `channel ${value}`
              : 'no thread, as a global trigger takes none',
      }),
    },
    ASEL_CELL,
  ],
});
