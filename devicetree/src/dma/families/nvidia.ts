import { dmaController, wholeCell, type DmaFamily } from '../family';
import { requestCell } from './fields';

const REQ_SEL_CELL = { REQ_SEL: wholeCell({ summary: 'request line', role: 'request', max: 31 }) };

export const tegraApbDma = dmaController({
  name: 'NVIDIA Tegra APB DMA',
  compatible: [20, 30, 114, 148].map((soc) => `nvidia,tegra${soc}-apbdma`),
  binding: 'dma/nvidia,tegra20-apbdma.txt',
  cells: [REQ_SEL_CELL],
});

export const tegraGpcDma = dmaController({
  name: 'NVIDIA Tegra GPC DMA',
  compatible: [186, 194, 234].map((soc) => `nvidia,tegra${soc}-gpcdma`),
  binding: 'dma/nvidia,tegra186-gpc-dma.yaml',
  cells: [REQ_SEL_CELL],
});

const adma = (soc: number, max: number): DmaFamily => ({
  name: `NVIDIA Tegra${soc} ADMA`,
  compatible: [`nvidia,tegra${soc}-adma`],
  binding: 'dma/nvidia,tegra210-adma.yaml',
  cells: [requestCell({ summary: 'request number, counted from 1 for each direction', min: 1, max })],
});

export const tegra210Adma = adma(210, 10);
export const tegra186Adma = adma(186, 20);
