import { dmaController } from '../family';
import { channelCell } from './fields';

const DPDMA_CHANNELS = ['VIDEO0', 'VIDEO1', 'VIDEO2', 'GRAPHICS', 'AUDIO0', 'AUDIO1'];

export const dpdma = dmaController({
  name: 'Xilinx ZynqMP DisplayPort DMA',
  compatible: ['xlnx,zynqmp-dpdma'],
  binding: 'dma/xilinx/xlnx,zynqmp-dpdma.yaml',
  header: 'dt-bindings/dma/xlnx-zynqmp-dpdma.h',
  cells: [
    channelCell({
      values: DPDMA_CHANNELS.map((name) => name.toLowerCase().replace(/\d/, ' $&')),
      macro: (channel) => DPDMA_CHANNELS[channel] && `ZYNQMP_DPDMA_${DPDMA_CHANNELS[channel]}`,
    }),
  ],
});

export const zynqmpDma = dmaController({
  name: 'Xilinx ZynqMP DMA',
  compatible: ['xlnx,zynqmp-dma-1.0', 'amd,versal2-dma-1.0'],
  binding: 'dma/xilinx/xlnx,zynqmp-dma-1.0.yaml',
  cells: [channelCell({ summary: 'not read, since each controller is one channel' })],
});

const binding = 'dma/xilinx/xilinx_dma.txt';

export const axiDma = dmaController({
  name: 'Xilinx AXI DMA and VDMA',
  compatible: ['xlnx,axi-dma-1.00.a', 'xlnx,axi-vdma-1.00.a'],
  binding,
  cells: [channelCell({ values: ['transmit, memory to stream', 'receive, stream to memory'] })],
});

export const axiCdma = dmaController({
  name: 'Xilinx AXI CDMA',
  compatible: ['xlnx,axi-cdma-1.00.a'],
  binding,
  cells: [channelCell({ summary: 'channel, of which there is one', max: 0 })],
});

export const axiMcdma = dmaController({
  name: 'Xilinx AXI MCDMA',
  compatible: ['xlnx,axi-mcdma-1.00.a'],
  binding,
  cells: [
    channelCell({
      summary: 'channel; the first 16 transmit and the rest receive',
      max: 31,
      describe: (channel) => `${channel < 16 ? 'transmit' : 'receive'} channel ${channel % 16}`,
    }),
  ],
});
