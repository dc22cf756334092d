/* SPDX-License-Identifier: MIT */
/* U-Boot generates config.h when it is configured. This empty one stands in for it. */
