import { dmaController, wholeCell } from '../family';
import { flag, hasBit, unless } from './fields';

const numbered = (name: string, ...units: (number | string)[]): string[] => units.map((unit) => `${name}${unit}`);

/** The devices of the DB8500, the only SoC with this controller, eight to a row. */
const DEVICES = [
  ['SPI0', ...numbered('SD/MMC', 0, 1, 2).map((name) => `${name}, an unused line`), ...numbered('I2C', 1, 3, 2, 4)],
  ['SSP0', 'SSP1', 'MCDE receive', ...numbered('UART', 2, 1, 0), 'MSP2', 'I2C0'],
  [
    ...numbered('USB endpoints ', '7 and 15', '6 and 14', '5 and 13', '4 and 12'),
    ...numbered('SLIMbus or HSI ', 0, 1, 2, 3),
  ],
  [...numbered('DSP SXA', 0, 1, 2, 3), 'SD/MMC2', 'SD/MMC0', 'MSP3, or MSP1 on the DB8500 v1', 'MSP0 or SLIMbus 0'],
  [
    'SD/MMC1',
    'SPI2',
    'I2C3, second pair',
    'SPI1',
    ...numbered('USB endpoints ', '3 and 11', '2 and 10', '1 and 9'),
    'USB endpoint 8',
  ],
  ['SPI3', ...numbered('SD/MMC', 3, 4, 5), 'DSP SXA4', 'DSP SXA5', 'SLIMbus 8 or DSP SXA6', 'SLIMbus 9 or DSP SXA7'],
  [
    'crypto 1',
    'crypto 1 or hash 1 transmit',
    'hash 1 transmit',
    'memcpy transmit',
    ...numbered('SLIMbus or HSI ', 4, 5, 6, 7),
  ],
  [...Array<string>(5).fill('memcpy'), 'crypto 0', 'crypto 0 or hash 0 transmit', 'hash 0 transmit'],
].flat();

const FIXED_BIT = 3;

export const dma40 = dmaController({
  name: 'ST-Ericsson DMA40',
  compatible: ['stericsson,dma40'],
  binding: 'dma/stericsson,dma40.yaml',
  cells: [
    { DEVICE: wholeCell({ summary: 'peripheral', role: 'request', values: DEVICES }) },
    // The binding calls it a request line, but the driver takes it as the physical channel.
    {
      FIXED_CHANNEL: wholeCell({
        summary: 'physical channel, read only if FIXED is set',
        max: ({ controller, cells }) =>
          hasBit(cells[2] ?? 0, FIXED_BIT) ? (controller.number('dma-channels') ?? 32) - 1 : undefined,
        rule: 'if FIXED is set, below `dma-channels` (32 if absent)',
      }),
    },
    {
      MODE: flag(0, 'kind of channel', 'logical channel', 'physical channel', unless(0)),
      DIRECTION: flag(1, 'direction', 'transmit, memory to device', 'receive, device to memory', { telling: true }),
      BIG_ENDIAN: flag(2, 'byte order of the device', 'little-endian', 'big-endian', unless(0)),
      FIXED: flag(FIXED_BIT, 'how the channel is picked', 'any channel', 'the channel in FIXED_CHANNEL'),
      HIGH_PRIORITY: flag(4, 'priority', 'normal priority', 'high priority', unless(0)),
    },
  ],
});
