/* SPDX-License-Identifier: MIT */
/* twiscope's own header for atmel,flexcom-mode, used outside a kernel tree. */

#pragma once

/* The values of FLEX_MR.OPMODE. */
#define ATMEL_FLEXCOM_MODE_USART	1
#define ATMEL_FLEXCOM_MODE_SPI		2
#define ATMEL_FLEXCOM_MODE_TWI		3
