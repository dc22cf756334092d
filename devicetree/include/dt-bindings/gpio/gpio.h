/* SPDX-License-Identifier: MIT */
/* twiscope's own header for the flags of a GPIO specifier, used outside a kernel tree. */

#pragma once

#define GPIO_ACTIVE_HIGH	0x00
#define GPIO_ACTIVE_LOW		0x01

#define GPIO_PUSH_PULL		0x00
#define GPIO_OPEN_SOURCE	0x02
#define GPIO_OPEN_DRAIN		0x06

/* The two bits that the drive modes above are made of. */
#define GPIO_SINGLE_ENDED	0x02
#define GPIO_LINE_OPEN_SOURCE	0x00
#define GPIO_LINE_OPEN_DRAIN	0x04

#define GPIO_PERSISTENT		0x00
#define GPIO_TRANSITORY		0x08

#define GPIO_PULL_UP		0x10
#define GPIO_PULL_DOWN		0x20
#define GPIO_PULL_DISABLE	0x40
