import { dmaController } from '../family';
import { below, requestCell } from './fields';

export const k3Dma = dmaController({
  name: 'HiSilicon K3 DMA',
  compatible: ['hisilicon,k3-dma-1.0', 'hisilicon,hisi-pcm-asp-dma-1.0'],
  binding: 'dma/k3dma.txt',
  cells: [requestCell(below('dma-requests'))],
});
