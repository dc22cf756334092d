import { dmaController, wholeCell } from '../family';

export const bcm2835Dma = dmaController({
  name: 'Broadcom BCM2835 DMA',
  compatible: ['brcm,bcm2835-dma'],
  binding: 'dma/brcm,bcm2835-dma.yaml',
  cells: [
    {
      DREQ: wholeCell({
        summary: 'request line that paces the transfer',
        role: 'request',
        noun: 'DREQ',
        values: ['unpaced, no request line'],
        open: true,
        max: 31,
      }),
    },
  ],
});
