/* SPDX-License-Identifier: MIT */
/* twiscope's own header for AT91 DMA specifiers, used outside a kernel tree. */

#pragma once

/* XDMAC: one cell, made of these three joined with |. */
#define AT91_XDMAC_DT_MEM_IF(interface)	(((interface) & 1) << 13)
#define AT91_XDMAC_DT_PER_IF(interface)	(((interface) & 1) << 14)
#define AT91_XDMAC_DT_PERID(request)	(((request) & 0x7f) << 24)

/* HDMAC: the second cell is the request, with a FIFO mode if HALF will not do. */
#define AT91_DMA_CFG_PER_ID(request)	((request) & 0xff)
#define AT91_DMA_CFG_FIFOCFG_HALF	0x000
#define AT91_DMA_CFG_FIFOCFG_ALAP	0x100
#define AT91_DMA_CFG_FIFOCFG_ASAP	0x200
