import { dmaController } from '../family';
import { below, channelCell } from './fields';

export const admac = dmaController({
  name: 'Apple ADMAC',
  compatible: ['apple,admac'],
  binding: 'dma/apple,admac.yaml',
  cells: [
    channelCell({
      summary: 'channel; even ones transmit and odd ones receive',
      ...below('dma-channels'),
      describe: (channel) => `${channel % 2 ? 'receive' : 'transmit'} channel ${channel}`,
    }),
  ],
});
