import { dmaController, wholeCell } from '../family';
import { forVariant, requestCell } from './fields';

export const sun4iDma = dmaController({
  name: 'Allwinner A10 DMA',
  compatible: ['allwinner,sun4i-a10-dma'],
  binding: 'dma/allwinner,sun4i-a10-dma.yaml',
  header: 'dt-bindings/dma/sun4i-a10.h',
  cells: [
    {
      TYPE: wholeCell({
        summary: 'kind of channel',
        values: ['normal DMA', 'dedicated DMA'],
        telling: true,
        macro: (value) => ['SUN4I_DMA_NORMAL', 'SUN4I_DMA_DEDICATED'][value],
      }),
    },
    requestCell({ summary: 'request line (DRQ type) of that kind of channel', max: 31 }),
  ],
});

const HIGHEST_PORTS = new Map([
  ['allwinner,sun6i-a31-dma', 30],
  ['allwinner,sun8i-a23-dma', 24],
  ['allwinner,sun8i-a83t-dma', 28],
  ['allwinner,sun8i-h3-dma', 27],
  ['allwinner,sun8i-v3s-dma', 23],
]);

// The driver takes `dma-requests` as the highest port, not as a count.
const PORT_CELL = requestCell({
  summary: 'request line (DRQ port)',
  max: ({ controller }) => controller.number('dma-requests') ?? forVariant(controller, HIGHEST_PORTS) ?? 31,
  rule: 'up to `dma-requests`, or else the highest port of the SoC',
});

export const sun6iDma = dmaController({
  name: 'Allwinner A31 DMA',
  compatible: [...HIGHEST_PORTS.keys()],
  binding: 'dma/allwinner,sun6i-a31-dma.yaml',
  cells: [PORT_CELL],
});

export const sun50iDma = dmaController({
  name: 'Allwinner A64 DMA',
  compatible: [
    'allwinner,sun50i-a64-dma',
    'allwinner,sun50i-a100-dma',
    'allwinner,sun50i-h6-dma',
    'allwinner,sun20i-d1-dma',
  ],
  binding: 'dma/allwinner,sun50i-a64-dma.yaml',
  cells: [PORT_CELL],
});
