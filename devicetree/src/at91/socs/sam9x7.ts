import type { Soc } from '../soc';

/** From Microchip's SAM9X7_DFP 1.1.120, which ends at id 42. The bus interfaces are inferred from the SAM9X60. */
export const sam9x7: Soc = {
  name: 'SAM9X7',
  compatible: ['microchip,sam9x7'],
  twi: { compatible: 'microchip,sam9x7-i2c', fifoDepth: 16, usualClockHz: 266_666_666 },
  dmaControllers: [
    {
      name: 'XDMAC',
      base: 0xf0008000,
      kind: 'xdmac',
      channels: 16,
      interfaces: { memory: 0, peripheral: 1, confirmed: false },
      complete: false,
      peripherals: [
        { name: 'FLEXCOM0', base: 0xf801c000, tx: 0, rx: 1 },
        { name: 'FLEXCOM1', base: 0xf8020000, tx: 2, rx: 3 },
        { name: 'FLEXCOM2', base: 0xf8024000, tx: 4, rx: 5 },
        { name: 'FLEXCOM3', base: 0xf8028000, tx: 6, rx: 7 },
        { name: 'FLEXCOM4', base: 0xf0000000, tx: 8, rx: 9 },
        { name: 'FLEXCOM5', base: 0xf0004000, tx: 10, rx: 11 },
        { name: 'FLEXCOM6', base: 0xf8010000, tx: 12, rx: 13 },
        { name: 'FLEXCOM7', base: 0xf8014000, tx: 14, rx: 15 },
        { name: 'FLEXCOM8', base: 0xf8018000, tx: 16, rx: 17 },
        { name: 'FLEXCOM9', base: 0xf8040000, tx: 18, rx: 19 },
        { name: 'FLEXCOM10', base: 0xf8044000, tx: 20, rx: 21 },
        { name: 'FLEXCOM11', base: 0xf0020000, tx: 22, rx: 23 },
        { name: 'FLEXCOM12', base: 0xf0024000, tx: 24, rx: 25 },
        { name: 'QSPI', base: 0xf0014000, tx: 26, rx: 27 },
        { name: 'DBGU', base: 0xfffff200, tx: 28, rx: 29 },
        { name: 'TDES', base: 0xf0038000, rx: 30, tx: 31 },
        { name: 'AES', base: 0xf0034000, tx: 32, rx: 33 },
        { name: 'SHA', base: 0xf002c000, tx: 34 },
        { name: 'CLASSD', base: 0xf003c000, tx: 35 },
        { name: 'I2SMCC', base: 0xf001c000, tx: 36, rx: 37 },
        { name: 'SSC', base: 0xf0010000, tx: 38, rx: 39 },
        { name: 'ADC', base: 0xf804c000, rx: 40 },
        { name: 'TC0', base: 0xf8008000, rx: 41 },
        { name: 'TC1', base: 0xf800c000, rx: 42 },
      ],
    },
  ],
};
