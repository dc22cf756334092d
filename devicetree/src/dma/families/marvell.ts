import { dmaController, wholeCell } from '../family';
import { channelCell, requestCell, unless, upTo } from './fields';

const PDMA_REQUEST_CELL = requestCell({
  summary: 'request line, by the index of its DRCMR register',
  ...upTo('dma-requests', 127),
});

// Two drivers claim this compatible. That of the PXA reads both cells, and that of the MMP only the first.
export const pdma = dmaController({
  name: 'Marvell MMP and PXA PDMA',
  compatible: ['marvell,pdma-1.0'],
  binding: 'dma/marvell,mmp-dma.yaml',
  cells: [
    PDMA_REQUEST_CELL,
    {
      PRIORITY: wholeCell({
        summary: 'lowest priority of channel that will do; only the PXA driver reads it',
        values: ['highest priority', 'normal priority', 'low priority', 'lowest priority'],
        ...unless(3),
      }),
    },
  ],
  otherForms: [[PDMA_REQUEST_CELL]],
});

export const tdma = dmaController({
  name: 'Marvell MMP TDMA',
  compatible: ['marvell,adma-1.0', 'marvell,pxa910-squ'],
  binding: 'dma/marvell,mmp-dma.yaml',
  cells: [channelCell({ summary: 'one of the two channels', max: 1 })],
});
