import { dmaController, wholeCell } from '../family';
import { channelCell, requestCell } from './fields';

export const msgdma = dmaController({
  name: 'Altera mSGDMA',
  compatible: ['altr,socfpga-msgdma'],
  binding: 'dma/altr,msgdma.yaml',
  cells: [channelCell({ summary: 'channel, of which there is one', max: 0 })],
});

export const lgmDma = dmaController({
  name: 'Intel Lightning Mountain DMA',
  compatible: ['cdma', 'dma2tx', 'dma1rx', 'dma1tx', 'dma0tx', 'dma3', 'toe-dma30', 'toe-dma31'].map(
    (unit) => `intel,lgm-${unit}`,
  ),
  binding: 'dma/intel,ldma.yaml',
  cells: [
    requestCell({ summary: 'request line, which is also the channel' }),
    { PORT: wholeCell({ summary: 'port of the peripheral', noun: 'port', telling: true }) },
    { BURST: wholeCell({ summary: 'burst length' }) },
  ],
});
