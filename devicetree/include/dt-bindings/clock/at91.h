/* SPDX-License-Identifier: MIT */
/* twiscope's own header for AT91 clock specifiers, used outside a kernel tree. */

#pragma once

/* The first cell: the kind of clock. */
#define PMC_TYPE_CORE		0
#define PMC_TYPE_SYSTEM		1
#define PMC_TYPE_PERIPHERAL	2
#define PMC_TYPE_GCK		3
#define PMC_TYPE_PROGRAMMABLE	4

/* The second cell of the core clocks that every SoC has. */
#define PMC_SLOW	0
#define PMC_MCK		1
#define PMC_UTMI	2
#define PMC_MAIN	3
