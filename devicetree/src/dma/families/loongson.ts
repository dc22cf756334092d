import { dmaController } from '../family';
import { belowInterruptCount, channelCell } from './fields';

export const ls1ApbDma = dmaController({
  name: 'Loongson-1 APB DMA',
  compatible: ['loongson,ls1b-apbdma'],
  binding: 'dma/loongson,ls1b-apbdma.yaml',
  cells: [channelCell(belowInterruptCount)],
});

export const ls2ApbDma = dmaController({
  name: 'Loongson-2 APB DMA',
  compatible: ['loongson,ls2k1000-apbdma'],
  binding: 'dma/loongson,ls2x-apbdma.yaml',
  cells: [channelCell({ summary: 'channel, of which there is one', max: 0 })],
});
