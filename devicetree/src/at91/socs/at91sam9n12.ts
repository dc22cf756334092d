import type { Soc } from '../soc';

/** Also SAM9CN11 and CN12. No vendor request table was found: the ids are those of the Linux 6.12 devicetree. */
export const at91sam9n12: Soc = {
  name: 'AT91SAM9N12',
  compatible: ['atmel,at91sam9n12'],
  twi: { compatible: 'atmel,at91sam9x5-i2c', usualClockHz: 133_333_333 },
  dmaControllers: [
    {
      name: 'DMAC',
      base: 0xffffec00,
      kind: 'hdmac',
      channels: 8,
      interfaces: { memory: 0, peripheral: 1, confirmed: false },
      complete: false,
      peripherals: [
        { name: 'HSMCI', base: 0xf0008000, both: 0, linuxOnly: true },
        { name: 'SPI0', base: 0xf0000000, tx: 1, rx: 2, linuxOnly: true },
        { name: 'SPI1', base: 0xf0004000, tx: 3, rx: 4, linuxOnly: true },
        { name: 'TWI0', base: 0xf8010000, tx: 13, rx: 14, linuxOnly: true },
        { name: 'TWI1', base: 0xf8014000, tx: 15, rx: 16, linuxOnly: true },
        { name: 'SSC', base: 0xf0010000, tx: 21, rx: 22, peripheralInterface: 0, linuxOnly: true },
      ],
    },
  ],
};
