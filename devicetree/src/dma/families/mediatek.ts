import { dmaController } from '../family';
import { below, channelCell } from './fields';

// Both drivers make one channel for each of `dma-requests`.
export const uartApdma = dmaController({
  name: 'MediaTek UART APDMA',
  compatible: ['mediatek,mt6577-uart-dma'],
  binding: 'dma/mediatek,uart-dma.yaml',
  cells: [channelCell(below('dma-requests', 8))],
});

export const hsdma = dmaController({
  name: 'MediaTek HSDMA',
  compatible: ['mediatek,mt7622-hsdma', 'mediatek,mt7623-hsdma'],
  binding: 'dma/mediatek,mt7622-hsdma.yaml',
  cells: [channelCell({ summary: 'virtual channel', ...below('dma-requests', 3) })],
});
