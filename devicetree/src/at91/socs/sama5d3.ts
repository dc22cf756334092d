import type { Soc } from '../soc';

/** From the Atmel Software Package. */
export const sama5d3: Soc = {
  name: 'SAMA5D3',
  compatible: [
    'atmel,sama5d3',
    'atmel,sama5d31',
    'atmel,sama5d33',
    'atmel,sama5d34',
    'atmel,sama5d35',
    'atmel,sama5d36',
  ],
  twi: { compatible: 'atmel,at91sam9x5-i2c', usualClockHz: 66_000_000 },
  dmaControllers: [
    {
      name: 'DMAC0',
      base: 0xffffe600,
      kind: 'hdmac',
      channels: 8,
      interfaces: { memory: 0, peripheral: 2, confirmed: true },
      complete: true,
      peripherals: [
        { name: 'HSMCI0', base: 0xf0000000, both: 0 },
        { name: 'SPI0', base: 0xf0004000, tx: 1, rx: 2 },
        { name: 'USART0', base: 0xf001c000, tx: 3, rx: 4 },
        { name: 'USART1', base: 0xf0020000, tx: 5, rx: 6 },
        { name: 'TWI0', base: 0xf0014000, tx: 7, rx: 8 },
        { name: 'TWI1', base: 0xf0018000, tx: 9, rx: 10 },
        { name: 'UART0', base: 0xf0024000, tx: 11, rx: 12 },
        { name: 'SSC0', base: 0xf0008000, tx: 13, rx: 14 },
        { name: 'SMD', base: 0x00400000, tx: 15, rx: 16 },
      ],
    },
    {
      name: 'DMAC1',
      base: 0xffffe800,
      kind: 'hdmac',
      channels: 8,
      interfaces: { memory: 0, peripheral: 2, confirmed: true },
      complete: true,
      peripherals: [
        { name: 'HSMCI1', base: 0xf8000000, both: 0 },
        { name: 'HSMCI2', base: 0xf8004000, both: 1 },
        { name: 'ADC', base: 0xf8018000, rx: 2 },
        { name: 'SSC1', base: 0xf800c000, tx: 3, rx: 4 },
        { name: 'UART1', base: 0xf8028000, tx: 5, rx: 6 },
        { name: 'USART2', base: 0xf8020000, tx: 7, rx: 8 },
        { name: 'USART3', base: 0xf8024000, tx: 9, rx: 10 },
        { name: 'TWI2', base: 0xf801c000, tx: 11, rx: 12 },
        { name: 'DBGU', base: 0xffffee00, tx: 13, rx: 14 },
        { name: 'SPI1', base: 0xf8008000, tx: 15, rx: 16 },
        { name: 'SHA', base: 0xf8034000, tx: 17 },
        { name: 'AES', base: 0xf8038000, tx: 18, rx: 19 },
        { name: 'TDES', base: 0xf803c000, tx: 20, rx: 21 },
      ],
    },
  ],
};
