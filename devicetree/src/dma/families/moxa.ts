import { dmaController } from '../family';
import { requestCell } from './fields';

export const moxartDma = dmaController({
  name: 'MOXA ART DMA',
  compatible: ['moxa,moxart-dma'],
  binding: 'dma/moxa,moxart-dma.txt',
  cells: [requestCell({ max: 15 })],
});
