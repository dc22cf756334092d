import { dmaController, wholeCell, type CellLayout, type DmaFamily, type FieldContext } from '../family';
import { PL08X_BUS_CELL } from './arm';
import { below, belowMasterRequests, channelCell, flag, flagMacro, hasBit, requestCell, unless } from './fields';

const SDMA_PERIPHERALS = [
  'SSI',
  'shared SSI',
  'MMC',
  'SDHC',
  'UART',
  'shared UART',
  'FIRI',
  'CSPI',
  'shared CSPI',
  'SIM, for which Linux has no script',
  'ATA',
  'CCM',
  'external peripheral',
  'Memory Stick host',
  'shared Memory Stick host',
  'DSP',
  'memory',
  'FIFO memory, for which Linux has no script',
  'S/PDIF',
  'IPU memory',
  'ASRC',
  'ESAI',
  'dual-FIFO SSI',
  'shared ASRC',
  'SAI',
  'multi-FIFO SAI',
  'HDMI audio',
  'I2C',
];

export const imxSdma = dmaController({
  name: 'NXP i.MX SDMA',
  compatible: ['25', '31', '35', '51', '53', '6q', '6ul', '7d', '8mq'].map((soc) => `fsl,imx${soc}-sdma`),
  binding: 'dma/fsl,imx-sdma.yaml',
  cells: [
    {
      EVENT: wholeCell({
        summary: 'request line (event)',
        role: 'request',
        noun: 'event',
        max: ({ controller }) => (controller.compatible.includes('fsl,imx31-sdma') ? 31 : 47),
        rule: 'up to 47; up to 31 on the i.MX31',
      }),
    },
    {
      TYPE: wholeCell({
        summary: 'kind of peripheral, which picks the SDMA script',
        values: SDMA_PERIPHERALS,
        telling: true,
      }),
    },
    {
      PRIORITY: wholeCell({
        summary: 'priority',
        values: ['high priority', 'medium priority', 'low priority'],
        telling: true,
        noun: 'priority',
        hex: true,
        check: (value) =>
          value > 2 ? 'only 0 to 2 are defined, and the driver takes any other as low priority' : undefined,
      }),
    },
  ],
});

export const imxDma = dmaController({
  name: 'NXP i.MX1, i.MX21 and i.MX27 DMA',
  compatible: ['fsl,imx1-dma', 'fsl,imx21-dma', 'fsl,imx27-dma'],
  binding: 'dma/fsl,imx-dma.yaml',
  cells: [requestCell(below('dma-requests'))],
});

export const mxsDma = dmaController({
  name: 'NXP MXS APBH and APBX DMA',
  compatible: ['fsl,imx23-dma-apbh', 'fsl,imx23-dma-apbx', 'fsl,imx28-dma-apbh', 'fsl,imx28-dma-apbx'],
  binding: 'dma/fsl,mxs-dma.yaml',
  cells: [channelCell({ summary: 'channel that is wired to the peripheral', ...below('dma-channels') })],
});

const EDMA_BINDING = 'dma/fsl,edma.yaml';

export const edma2 = dmaController({
  name: 'NXP eDMA with DMAMUX',
  compatible: ['fsl,vf610-edma', 'fsl,ls1028a-edma', 'fsl,imx7ulp-edma'],
  binding: EDMA_BINDING,
  cells: [
    {
      MUX: wholeCell({
        summary: 'DMAMUX that the request enters',
        noun: 'mux',
        telling: true,
        max: ({ controller }) => (controller.compatible.includes('fsl,imx7ulp-edma') ? 0 : 1),
        rule: '0 or 1; 0 on the i.MX7ULP',
      }),
    },
    requestCell({ summary: 'request source of that DMAMUX', min: 1, max: 63 }),
  ],
});

const EVEN_AND_ODD = 0x18;

const EDMA_TRANSFER_CELLS: CellLayout[] = [
  { PRIORITY: wholeCell({ summary: 'channel priority, which the driver does not apply' }) },
  {
    RX: flag(0, 'direction', 'transmit', 'receive', { telling: true, ...flagMacro('FSL_EDMA_RX') }),
    REMOTE: flag(1, 'remote access', 'local', 'remote', { ...unless(0), ...flagMacro('FSL_EDMA_REMOTE') }),
    MULTI_FIFO: flag(2, 'FIFOs of the peripheral', 'one FIFO', 'several FIFOs', {
      ...unless(0),
      ...flagMacro('FSL_EDMA_MULTI_FIFO'),
    }),
    EVEN_CH: flag(3, 'whether the channel must be even', 'need not be even', 'even channel', {
      ...unless(0),
      ...flagMacro('FSL_EDMA_EVEN_CH'),
    }),
    ODD_CH: flag(4, 'whether the channel must be odd', 'need not be odd', 'odd channel', {
      ...unless(0),
      ...flagMacro('FSL_EDMA_ODD_CH'),
      rule: 'not together with EVEN_CH',
      check: (_, { cells }) =>
        ((cells[2] ?? 0) & EVEN_AND_ODD) === EVEN_AND_ODD ? 'EVEN_CH is set too, and no channel is both' : undefined,
    }),
  },
];

/** Against the generic binding, this driver skips the channels whose bit is set. */
function maskedChannel(channel: number, { controller }: FieldContext): string | undefined {
  const mask = controller.numbers('dma-channel-mask')?.[channel >>> 5] ?? 0;
  return hasBit(mask, channel % 32) ? "the controller's dma-channel-mask takes that channel out of use" : undefined;
}

export const edma3 = dmaController({
  name: 'NXP eDMA3 with wired channels',
  compatible: ['fsl,imx8qm-edma', 'fsl,imx93-edma3'],
  binding: EDMA_BINDING,
  header: 'dt-bindings/dma/fsl-edma.h',
  cells: [
    channelCell({
      summary: 'channel that is wired to the peripheral',
      ...below('dma-channels'),
      check: maskedChannel,
      rule: 'below `dma-channels`, and not set in `dma-channel-mask`',
    }),
    ...EDMA_TRANSFER_CELLS,
  ],
});

export const edma4 = dmaController({
  name: 'NXP eDMA with a multiplexer in each channel',
  compatible: ['fsl,imx8ulp-edma', 'fsl,imx93-edma4', 'fsl,imx95-edma5'],
  binding: EDMA_BINDING,
  header: 'dt-bindings/dma/fsl-edma.h',
  cells: [requestCell({ summary: 'request source' }), ...EDMA_TRANSFER_CELLS],
});

const mpcDma = (soc: string, channels: number): DmaFamily => ({
  name: `NXP ${soc.toUpperCase()} DMA`,
  compatible: [`fsl,${soc}-dma`],
  binding: 'dma/mpc512x-dma.txt',
  cells: [channelCell({ summary: 'channel that is wired to the peripheral', max: channels - 1 })],
});

export const mpc5121Dma = mpcDma('mpc5121', 64);
export const mpc8308Dma = mpcDma('mpc8308', 16);

export const lpc18xxMux = dmaController({
  name: 'NXP LPC18xx DMA multiplexer',
  compatible: ['nxp,lpc1850-dmamux'],
  binding: 'dma/lpc1850-dmamux.txt',
  router: true,
  routing: { cells: [0, 2] },
  cells: [
    requestCell({ summary: 'request signal of the controller', ...belowMasterRequests() }),
    { MUX: wholeCell({ summary: 'which of four peripherals drives that signal', noun: 'mux', telling: true, max: 3 }) },
    { BUS: wholeCell({ summary: PL08X_BUS_CELL.BUS.summary, values: { 1: 'AHB master 1', 2: 'AHB master 2' } }) },
  ],
});

/** The two peripherals that share each multiplexed signal. */
const LPC32XX_SIGNALS: Partial<Record<number, readonly [string, string]>> = {
  3: ['SPI2', 'SSP1 receive'],
  10: ['UART7 receive', 'I2S1 DMA1'],
  11: ['SPI1', 'SSP1 transmit'],
  14: ['nothing', 'SSP0 receive'],
  15: ['nothing', 'SSP0 transmit'],
};

export const lpc32xxMux = dmaController({
  name: 'NXP LPC32xx DMA multiplexer',
  compatible: ['nxp,lpc3220-dmamux'],
  binding: 'dma/nxp,lpc3220-dmamux.yaml',
  router: true,
  routing: { cells: [0, 1] },
  cells: [
    requestCell({
      summary: 'request signal of the controller',
      telling: false,
      values: Object.fromEntries(
        Object.entries(LPC32XX_SIGNALS).map(([signal, pair = []]) => [signal, pair.join(' or ')]),
      ),
    }),
    PL08X_BUS_CELL,
    {
      MUX: wholeCell({
        summary: 'which of two peripherals drives that signal',
        noun: 'mux',
        telling: true,
        max: 1,
        describe: (value, { cells: [signal = 0] }) => LPC32XX_SIGNALS[signal]?.[value],
      }),
    },
  ],
});
