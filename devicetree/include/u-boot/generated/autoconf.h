/* SPDX-License-Identifier: MIT */
/* U-Boot generates autoconf.h when it is configured. This empty one stands in for it. */
