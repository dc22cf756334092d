import type { DmaFamily } from '../family';
import { owlDma } from './actions';
import { axiDmac } from './adi';
import { sun4iDma, sun50iDma, sun6iDma } from './allwinner';
import { admac } from './apple';
import { pl08x, pl330 } from './arm';
import { hdmac, sama7Xdmac, xdmac } from './atmel';
import { bcm2835Dma } from './broadcom';
import { ep93xxM2m, ep93xxM2p } from './cirrus';
import { k3Dma } from './hisilicon';
import { mdc } from './imagination';
import { jz4780Dma, jz47xxDma, x1000Dma, x1830Dma } from './ingenic';
import { lgmDma, msgdma } from './intel';
import { ls1ApbDma, ls2ApbDma } from './loongson';
import { pdma, tdma } from './marvell';
import { hsdma, uartApdma } from './mediatek';
import { moxartDma } from './moxa';
import { tegra186Adma, tegra210Adma, tegraApbDma, tegraGpcDma } from './nvidia';
import { edma2, edma3, edma4, imxDma, imxSdma, lpc18xxMux, lpc32xxMux, mpc5121Dma, mpc8308Dma, mxsDma } from './nxp';
import { adm, bam, gpi } from './qualcomm';
import { nbpfaxi, rcarDmac, rzDmac, rzn1Mux, usbDmac } from './renesas';
import { sifivePdma } from './sifive';
import { milbeautHdmac, uniphierMioDmac, uniphierXdmac } from './socionext';
import { sprdDma } from './spreadtrum';
import { fdma, stm32Dma, stm32Dma3, stm32Dmamux, stm32Mdma } from './st';
import { dma40 } from './stericsson';
import { designWareAxiDma, designWareDma } from './synopsys';
import {
  am335xCppi41,
  am335xCrossbar,
  da8xxCppi41,
  dra7Crossbar,
  k3Bcdma,
  k3Pktdma,
  k3Udma,
  omapSdma,
  tiEdma,
  tiLegacyEdma,
} from './ti';
import { axiCdma, axiDma, axiMcdma, dpdma, zynqmpDma } from './xilinx';

/** Atmel's come first, then each vendor's in a row. */
export const DMA_FAMILIES: readonly DmaFamily[] = [
  [xdmac, sama7Xdmac, hdmac],
  [owlDma],
  [axiDmac],
  [sun4iDma, sun6iDma, sun50iDma],
  [admac],
  [pl330, pl08x],
  [bcm2835Dma],
  [ep93xxM2p, ep93xxM2m],
  [k3Dma],
  [mdc],
  [jz47xxDma, jz4780Dma, x1000Dma, x1830Dma],
  [msgdma, lgmDma],
  [ls1ApbDma, ls2ApbDma],
  [pdma, tdma],
  [uartApdma, hsdma],
  [moxartDma],
  [tegraApbDma, tegraGpcDma, tegra210Adma, tegra186Adma],
  [imxSdma, imxDma, mxsDma, edma2, edma3, edma4, mpc5121Dma, mpc8308Dma, lpc18xxMux, lpc32xxMux],
  [bam, gpi, adm],
  [rcarDmac, rzDmac, usbDmac, nbpfaxi, rzn1Mux],
  [sifivePdma],
  [uniphierXdmac, uniphierMioDmac, milbeautHdmac],
  [sprdDma],
  [stm32Dma, stm32Dmamux, stm32Mdma, stm32Dma3, fdma],
  [dma40],
  [designWareDma, designWareAxiDma],
  [omapSdma, tiEdma, tiLegacyEdma, dra7Crossbar, am335xCrossbar, am335xCppi41, da8xxCppi41, k3Udma, k3Pktdma, k3Bcdma],
  [dpdma, zynqmpDma, axiDma, axiCdma, axiMcdma],
].flat();
