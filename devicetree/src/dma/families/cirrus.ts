import { dmaController, wholeCell, type CellLayout, type Meanings } from '../family';

const DIRECTION_CELL = {
  DIRECTION: wholeCell({
    summary: 'direction',
    values: { 1: 'transmit, memory to device', 2: 'receive, device to memory' },
    telling: true,
  }),
};

const portCell = (values: Meanings): CellLayout => ({
  PORT: wholeCell({ summary: 'peripheral', role: 'request', values }),
});

export const ep93xxM2p = dmaController({
  name: 'Cirrus EP93xx M2P DMA',
  compatible: ['cirrus,ep9301-dma-m2p'],
  binding: 'dma/cirrus,ep9301-dma-m2p.yaml',
  cells: [
    portCell(['I2S 1', 'I2S 2', 'AC97 1', 'AC97 2', 'AC97 3', 'I2S 3', 'UART1', 'UART2', 'UART3', 'IrDA']),
    DIRECTION_CELL,
  ],
});

export const ep93xxM2m = dmaController({
  name: 'Cirrus EP93xx M2M DMA',
  compatible: ['cirrus,ep9301-dma-m2m'],
  binding: 'dma/cirrus,ep9301-dma-m2m.yaml',
  cells: [portCell({ 10: 'SPI', 11: 'IDE' }), DIRECTION_CELL],
});
