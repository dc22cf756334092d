import { dmaController, wholeCell, type FieldContext } from '../family';
import { requestCell } from './fields';

// The driver asks the hardware how many lines it has, and ignores `dma-requests`.
export const pl330 = dmaController({
  name: 'Arm PL330',
  compatible: ['arm,pl330'],
  binding: 'dma/arm,pl330.yaml',
  cells: [requestCell({ summary: 'peripheral request interface', max: 31 })],
});

export const PL08X_BUS_CELL = {
  BUS: wholeCell({
    summary: 'AHB master that reaches the peripheral',
    values: { 1: 'AHB master 1', 2: 'AHB master 2', 3: 'either AHB master' },
    open: true,
    max: 3,
  }),
};

// A PL080 has 16 lines, but its Nomadik and Samsung variants have 32 under the same compatible.
const highestSignal = ({ controller }: FieldContext): number =>
  controller.compatible.some((name) => name === 'arm,pl081' || name === 'nxp,lpc1850-gpdma') ? 15 : 31;

export const pl08x = dmaController({
  name: 'Arm PL080 and PL081',
  compatible: ['arm,pl080', 'arm,pl081'],
  binding: 'dma/arm-pl08x.yaml',
  cells: [
    requestCell({ summary: 'request signal', max: highestSignal, rule: 'up to 31; up to 15 on the PL081 and LPC18xx' }),
    PL08X_BUS_CELL,
  ],
});
