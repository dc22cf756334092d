import type { PeripheralRequests, Soc } from '../soc';

const ON_BOTH_CONTROLLERS: PeripheralRequests[] = [
  { name: 'HSMCI0', base: 0xf8000000, both: 0 },
  { name: 'HSMCI1', base: 0xfc000000, both: 1 },
  { name: 'TWI0', base: 0xf8014000, tx: 2, rx: 3 },
  { name: 'TWI1', base: 0xf8018000, tx: 4, rx: 5 },
  { name: 'TWI2', base: 0xf8024000, tx: 6, rx: 7 },
  { name: 'TWI3', base: 0xfc038000, tx: 8, rx: 9 },
  { name: 'SPI0', base: 0xf8010000, tx: 10, rx: 11 },
  { name: 'SPI1', base: 0xfc018000, tx: 12, rx: 13 },
  { name: 'SPI2', base: 0xfc01c000, tx: 14, rx: 15 },
  { name: 'USART2', base: 0xfc008000, tx: 16, rx: 17 },
  { name: 'USART3', base: 0xfc00c000, tx: 18, rx: 19 },
  { name: 'USART4', base: 0xfc010000, tx: 20, rx: 21 },
  { name: 'UART0', base: 0xf8004000, tx: 22, rx: 23 },
  { name: 'UART1', base: 0xfc004000, tx: 24, rx: 25 },
  { name: 'SSC0', base: 0xf8008000, tx: 26, rx: 27 },
  { name: 'SSC1', base: 0xfc014000, tx: 28, rx: 29 },
  { name: 'DBGU', base: 0xfc069000, tx: 30, rx: 31 },
  { name: 'ADC', base: 0xfc034000, rx: 32 },
  { name: 'SMD', base: 0x00900000, tx: 33, rx: 34 },
];

/** From the Atmel Software Package, which leaves out id 35. */
export const sama5d4: Soc = {
  name: 'SAMA5D4',
  compatible: ['atmel,sama5d4'],
  twi: { compatible: 'atmel,sama5d4-i2c', usualClockHz: 100_000_000 },
  dmaControllers: [
    {
      name: 'XDMAC0',
      base: 0xf0014000,
      kind: 'xdmac',
      channels: 16,
      interfaces: { memory: 0, peripheral: 1, confirmed: true },
      complete: false,
      peripherals: [
        ...ON_BOTH_CONTROLLERS,
        { name: 'USART0', base: 0xf802c000, tx: 36, rx: 37 },
        { name: 'USART1', base: 0xf8030000, tx: 38, rx: 39 },
        { name: 'AES', base: 0xfc044000, rx: 40, tx: 41 },
        { name: 'TDES', base: 0xfc04c000, tx: 42, rx: 43 },
        { name: 'SHA', base: 0xfc050000, tx: 44 },
      ],
    },
    {
      name: 'XDMAC1',
      base: 0xf0004000,
      kind: 'xdmac',
      channels: 16,
      interfaces: { memory: 0, peripheral: 1, confirmed: true },
      complete: true,
      peripherals: ON_BOTH_CONTROLLERS,
    },
  ],
};
