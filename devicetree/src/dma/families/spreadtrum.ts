import { dmaController } from '../family';
import { requestCell } from './fields';

export const sprdDma = dmaController({
  name: 'Spreadtrum DMA',
  compatible: ['sprd,sc9860-dma'],
  binding: 'dma/sprd,sc9860-dma.yaml',
  cells: [requestCell({ summary: 'id of the peripheral that requests' })],
});
