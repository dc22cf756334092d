import type { PeripheralRequests, Soc } from '../soc';

const ON_BOTH_CONTROLLERS: PeripheralRequests[] = [
  { name: 'ADC', base: 0xe1000000, rx: 0 },
  { name: 'AES', base: 0xe1810000, tx: 1, rx: 2 },
  { name: 'FLEXCOM0', base: 0xe1818000, rx: 5, tx: 6 },
  { name: 'FLEXCOM1', base: 0xe181c000, rx: 7, tx: 8 },
  { name: 'FLEXCOM2', base: 0xe1820000, rx: 9, tx: 10 },
  { name: 'FLEXCOM3', base: 0xe1824000, rx: 11, tx: 12 },
  { name: 'FLEXCOM4', base: 0xe2018000, rx: 13, tx: 14 },
  { name: 'FLEXCOM5', base: 0xe201c000, rx: 15, tx: 16 },
  { name: 'FLEXCOM6', base: 0xe2020000, rx: 17, tx: 18 },
  { name: 'FLEXCOM7', base: 0xe2024000, rx: 19, tx: 20 },
  { name: 'FLEXCOM8', base: 0xe2818000, rx: 21, tx: 22 },
  { name: 'FLEXCOM9', base: 0xe281c000, rx: 23, tx: 24 },
  { name: 'FLEXCOM10', base: 0xe2820000, rx: 25, tx: 26 },
  { name: 'FLEXCOM11', base: 0xe2824000, rx: 27, tx: 28 },
  { name: 'I2SMCC0', base: 0xe161c000, rx: 33, tx: 34 },
  { name: 'I2SMCC1', base: 0xe1620000, rx: 35, tx: 36 },
  { name: 'PDMC0', base: 0xe1608000, rx: 37 },
  { name: 'PDMC1', base: 0xe160c000, rx: 38 },
  { name: 'PWM', base: 0xe1604000, tx: 39 },
  { name: 'QSPI0', base: 0xe080c000, rx: 40, tx: 41 },
  { name: 'QSPI1', base: 0xe0810000, rx: 42, tx: 43 },
  { name: 'SSC0', base: 0xe180c000, rx: 44, tx: 45 },
  { name: 'SSC1', base: 0xe200c000, rx: 46, tx: 47 },
  { name: 'SHA', base: 0xe1814000, tx: 48 },
  { name: 'SPDIFRX', base: 0xe1614000, rx: 49 },
  { name: 'SPDIFTX', base: 0xe1618000, tx: 50 },
  { name: 'TC0', base: 0xe2814000, rx: 51 },
  { name: 'TC1', base: 0xe0800000, rx: 52 },
  { name: 'TDES', base: 0xe2014000, rx: 53, tx: 54 },
];

/** From Microchip's SAMA7G5_DFP 1.2.178, which leaves gaps. XDMAC2 moves memory only. */
export const sama7g5: Soc = {
  name: 'SAMA7G5',
  compatible: ['microchip,sama7g5'],
  twi: { compatible: 'microchip,sama7g5-i2c', fifoDepth: 32, usualClockHz: 200_000_000 },
  dmaControllers: [
    {
      name: 'XDMAC0',
      base: 0xe2808000,
      kind: 'xdmac',
      channels: 32,
      complete: false,
      peripherals: ON_BOTH_CONTROLLERS,
    },
    {
      name: 'XDMAC1',
      base: 0xe280c000,
      kind: 'xdmac',
      channels: 32,
      complete: false,
      peripherals: ON_BOTH_CONTROLLERS,
    },
    { name: 'XDMAC2', base: 0xe1200000, kind: 'xdmac', channels: 8, complete: true, peripherals: [] },
  ],
};
