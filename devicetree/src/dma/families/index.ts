import type { DmaFamily } from '../family';
import { hdmac, sama7Xdmac, xdmac } from './atmel';

export const DMA_FAMILIES: readonly DmaFamily[] = [xdmac, sama7Xdmac, hdmac];
