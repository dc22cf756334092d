import { dmaController, wholeCell } from '../family';
import { channelsIn, requestCell, unless } from './fields';

export const mdc = dmaController({
  name: 'Imagination MDC',
  compatible: ['img,pistachio-mdc-dma'],
  binding: 'dma/img-mdc-dma.txt',
  cells: [
    requestCell({ max: 63 }),
    {
      CHANNELS: wholeCell({
        summary: 'channels that may serve it, a bit for each',
        min: 1,
        hex: true,
        describe: channelsIn,
        ...unless(0xffffffff),
      }),
    },
    {
      THREAD: wholeCell({
        summary: 'thread id that the channel uses on the bus',
        noun: 'thread',
        max: 15,
        ...unless(0),
      }),
    },
  ],
});
