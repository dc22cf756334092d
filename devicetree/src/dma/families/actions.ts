import { dmaController } from '../family';
import { requestCell, upTo } from './fields';

export const owlDma = dmaController({
  name: 'Actions Owl DMA',
  compatible: ['actions,s500-dma', 'actions,s700-dma', 'actions,s900-dma'],
  binding: 'dma/owl-dma.yaml',
  cells: [requestCell(upTo('dma-requests'))],
});
