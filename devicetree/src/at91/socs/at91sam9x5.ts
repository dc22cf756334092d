import type { Soc } from '../soc';

/** From the Atmel Software Package. USART3 exists on the SAM9G25 and SAM9X25 only. */
export const at91sam9x5: Soc = {
  name: 'AT91SAM9x5',
  compatible: [
    'atmel,at91sam9x5',
    'atmel,at91sam9g15',
    'atmel,at91sam9g25',
    'atmel,at91sam9g35',
    'atmel,at91sam9x25',
    'atmel,at91sam9x35',
  ],
  twi: { compatible: 'atmel,at91sam9x5-i2c', usualClockHz: 133_333_333 },
  dmaControllers: [
    {
      name: 'DMAC0',
      base: 0xffffec00,
      kind: 'hdmac',
      channels: 8,
      interfaces: { memory: 0, peripheral: 1, confirmed: true },
      complete: true,
      peripherals: [
        { name: 'HSMCI0', base: 0xf0008000, both: 0 },
        { name: 'SPI0', base: 0xf0000000, tx: 1, rx: 2 },
        { name: 'USART0', base: 0xf801c000, tx: 3, rx: 4 },
        { name: 'USART1', base: 0xf8020000, tx: 5, rx: 6 },
        { name: 'TWI0', base: 0xf8010000, tx: 7, rx: 8 },
        { name: 'TWI2', base: 0xf8018000, tx: 9, rx: 10 },
        { name: 'UART0', base: 0xf8040000, tx: 11, rx: 12 },
        { name: 'SSC0', base: 0xf0010000, tx: 13, rx: 14 },
      ],
    },
    {
      name: 'DMAC1',
      base: 0xffffee00,
      kind: 'hdmac',
      channels: 8,
      interfaces: { memory: 0, peripheral: 1, confirmed: true },
      complete: true,
      peripherals: [
        { name: 'HSMCI1', base: 0xf000c000, both: 0 },
        { name: 'SPI1', base: 0xf0004000, tx: 1, rx: 2 },
        { name: 'SMD', base: 0x00400000, tx: 3, rx: 4 },
        { name: 'TWI1', base: 0xf8014000, tx: 5, rx: 6 },
        { name: 'ADC', base: 0xf804c000, rx: 7 },
        { name: 'DBGU', base: 0xfffff200, tx: 8, rx: 9 },
        { name: 'UART1', base: 0xf8044000, tx: 10, rx: 11 },
        { name: 'USART2', base: 0xf8024000, tx: 12, rx: 13 },
        { name: 'USART3', base: 0xf8028000, tx: 14, rx: 15 },
      ],
    },
  ],
};
