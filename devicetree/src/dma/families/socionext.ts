import { dmaController, wholeCell } from '../family';
import { belowInterruptCount, channelCell, linePairs, requestCell } from './fields';

const FACTORS = {
  0: 'no request factor',
  ...linePairs(0x08, 'rx', ['UART0', 'UART1', 'UART2', 'UART3']),
  ...linePairs(0x14, 'rx', ['SCSSI1', 'SCSSI0', 'SCSSI2', 'SCSSI3']),
  ...linePairs(0x21, 'rx', ['I2C0', 'I2C1', 'I2C2', 'I2C3', 'I2C4', 'I2C5', 'I2C6']),
};

export const uniphierXdmac = dmaController({
  name: 'Socionext UniPhier XDMAC',
  compatible: ['socionext,uniphier-xdmac'],
  binding: 'dma/socionext,uniphier-xdmac.yaml',
  cells: [
    channelCell({
      max: ({ controller }) => Math.min(controller.number('dma-channels') ?? 16, 16) - 1,
      rule: 'below 16 and below `dma-channels`',
    }),
    // The binding leaves the factors to each SoC, so one without a name may be right.
    {
      FACTOR: wholeCell({
        summary: 'transfer request factor',
        role: 'request',
        noun: 'factor',
        hex: true,
        values: FACTORS,
        open: true,
        max: 0x3f,
      }),
    },
  ],
});

export const uniphierMioDmac = dmaController({
  name: 'Socionext UniPhier MIO DMAC',
  compatible: ['socionext,uniphier-mio-dmac'],
  binding: 'dma/socionext,uniphier-mio-dmac.yaml',
  cells: [channelCell({ summary: 'channel that is wired to the peripheral', ...belowInterruptCount })],
});

export const milbeautHdmac = dmaController({
  name: 'Socionext Milbeaut HDMAC',
  compatible: ['socionext,milbeaut-m10v-hdmac'],
  binding: 'dma/milbeaut-m10v-hdmac.txt',
  cells: [requestCell({ summary: 'request input', max: 31 })],
});
