import type { Soc } from '../soc';

/** Also SAM9G46, M10 and M11. The HSMCI ids are from Atmel's AT91 library, the rest from Linux 3.x. The TWI has no line. */
export const at91sam9g45: Soc = {
  name: 'AT91SAM9G45',
  compatible: ['atmel,at91sam9g45'],
  twi: { compatible: 'atmel,at91sam9g10-i2c', usualClockHz: 133_333_333 },
  dmaControllers: [
    {
      name: 'DMAC',
      base: 0xffffec00,
      kind: 'hdmac',
      channels: 8,
      interfaces: { memory: 0, peripheral: 1, confirmed: false },
      complete: false,
      peripherals: [
        { name: 'HSMCI0', base: 0xfff80000, both: 0 },
        { name: 'SPI0', base: 0xfffa4000, tx: 1, rx: 2, linuxOnly: true },
        { name: 'SPI1', base: 0xfffa8000, tx: 3, rx: 4, linuxOnly: true },
        { name: 'SSC0', base: 0xfff9c000, tx: 5, rx: 6, linuxOnly: true },
        { name: 'SSC1', base: 0xfffa0000, tx: 7, rx: 8, linuxOnly: true },
        { name: 'AC97C', base: 0xfffac000, tx: 9, rx: 10, linuxOnly: true },
        { name: 'AES', base: 0xfffc0000, tx: 11, rx: 12, linuxOnly: true },
        { name: 'HSMCI1', base: 0xfffd0000, both: 13 },
      ],
    },
  ],
};
