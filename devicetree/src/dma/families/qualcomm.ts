import { dmaController, wholeCell, type FieldContext, type Meanings } from '../family';
import { channelCell } from './fields';

/** The driver reads `num-channels` only when it has no clock with which to ask the hardware. */
function highestPipe({ controller }: FieldContext): number {
  const pipes = controller.has('clocks') ? undefined : controller.number('num-channels');
  return (pipes ?? 255) - 1;
}

export const bam = dmaController({
  name: 'Qualcomm BAM',
  compatible: ['qcom,bam-v1.3.0', 'qcom,bam-v1.4.0', 'qcom,bam-v1.7.0'],
  binding: 'dma/qcom,bam-dma.yaml',
  cells: [
    {
      PIPE: wholeCell({
        summary: 'pipe (channel) that is wired to the peripheral',
        role: 'channel',
        noun: 'pipe',
        max: highestPipe,
        rule: 'below `num-channels` on a BAM without `clocks`; otherwise up to 254',
      }),
    },
  ],
});

const GPI_PROTOCOLS: Meanings = { 1: 'SPI', 2: 'UART', 3: 'I2C' };

export const gpi = dmaController({
  name: 'Qualcomm GPI',
  compatible: ['qcom,sdm845-gpi-dma', 'qcom,sm6350-gpi-dma'],
  binding: 'dma/qcom,gpi.yaml',
  header: 'dt-bindings/dma/qcom-gpi.h',
  cells: [
    // The binding offers 0xffffffff for any channel, but the driver refuses it.
    channelCell({ summary: 'channel of the pair that a serial engine gets', values: ['transmit', 'receive'] }),
    { SEID: wholeCell({ summary: 'serial engine within its QUP', role: 'request', noun: 'serial engine', max: 7 }) },
    {
      PROTOCOL: wholeCell({
        summary: 'protocol of the serial engine',
        values: GPI_PROTOCOLS,
        telling: true,
        macro: (value) => GPI_PROTOCOLS[value] && `QCOM_GPI_${GPI_PROTOCOLS[value]}`,
      }),
    },
  ],
});

const ADM_CHANNEL_CELL = channelCell({ max: 15 });

export const adm = dmaController({
  name: 'Qualcomm ADM',
  compatible: ['qcom,adm'],
  binding: 'dma/qcom,adm.yaml',
  cells: [ADM_CHANNEL_CELL],
  // Only the driver knows this form.
  otherForms: [
    [
      ADM_CHANNEL_CELL,
      {
        CRCI: wholeCell({
          summary: 'flow control line',
          role: 'request',
          noun: 'CRCI',
          values: ['no flow control'],
          open: true,
          max: 31,
        }),
      },
    ],
  ],
});
