import { dmaController } from '../family';
import { below, channelCell } from './fields';

export const sifivePdma = dmaController({
  name: 'SiFive PDMA',
  compatible: ['sifive,pdma0', 'sifive,fu540-c000-pdma', 'microchip,mpfs-pdma'],
  binding: 'dma/sifive,fu540-c000-pdma.yaml',
  cells: [channelCell(below('dma-channels', 4))],
});
