import { dmaController } from '../family';
import { channelCell } from './fields';

export const axiDmac = dmaController({
  name: 'Analog Devices AXI-DMAC',
  compatible: ['adi,axi-dmac-1.00.a'],
  binding: 'dma/adi,axi-dmac.txt',
  cells: [channelCell({ summary: 'channel, of which the driver has one', max: 0 })],
});
