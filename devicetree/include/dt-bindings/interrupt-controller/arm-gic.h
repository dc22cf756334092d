/* SPDX-License-Identifier: MIT */
/* twiscope's own header for the first cell of a GIC interrupt, used outside a kernel tree. */

#pragma once

#include <dt-bindings/interrupt-controller/irq.h>

#define GIC_SPI	0	/* shared between CPUs */
#define GIC_PPI	1	/* private to one */
