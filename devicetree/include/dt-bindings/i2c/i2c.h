/* SPDX-License-Identifier: MIT */
/* twiscope's own header for the flags in an I2C device's reg, used outside a kernel tree. */

#pragma once

#define I2C_OWN_SLAVE_ADDRESS	0x40000000
#define I2C_TEN_BIT_ADDRESS	0x80000000
