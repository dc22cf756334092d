// Mistakes that were once made in Linux and later fixed. Each is put back by replacing `right` with `wrong` in `file`,
// which is in the board's folder. The verdicts are model-labelled.
export interface UpstreamMistake {
  name: string;
  board: string;
  file: string;
  node: string;
  right: string;
  wrong: string;
  /** Counted from 1. */
  occurrence?: number;
  verdict: 'warning or error' | 'any finding' | 'no warning or error';
  code?: string;
}

export const UPSTREAM_MISTAKES: UpstreamMistake[] = [
  {
    name: 'sama5d4-i2c1-split-cell',
    board: 'arch/arm/boot/dts/microchip/at91-vinco.dts',
    file: 'sama5d4.dtsi',
    node: '/ahb/apb/i2c@f8018000',
    right: '| AT91_XDMAC_DT_PERID(4))>',
    wrong: ') AT91_XDMAC_DT_PERID(4)>',
    verdict: 'warning or error',
    code: 'dma-cell-count',
  },
  {
    name: 'sama5d3-dma-cells',
    board: 'arch/arm/boot/dts/microchip/at91-sama5d3_xplained.dts',
    file: 'sama5d3.dtsi',
    node: '/ahb/apb/dma-controller@ffffe600',
    right: '#dma-cells = <2>;',
    wrong: '#dma-cells = <1>;',
    occurrence: 1,
    verdict: 'warning or error',
    code: 'dma-controller-cells',
  },
  {
    name: 'sama5d3xek-channel-exhaustion',
    board: 'arch/arm/boot/dts/microchip/sama5d31ek.dts',
    file: 'sama5d3xmb.dtsi',
    node: '/ahb/apb/serial@f0020000',
    right: 'dmas = <0>, <0>;\t/*  Do not use DMA for usart1 */',
    wrong: '',
    verdict: 'any finding',
    code: 'dma-channel-budget',
  },
  {
    name: 'sama7g5-i2c1-order',
    board: 'arch/arm/boot/dts/microchip/at91-sama7g5ek.dts',
    file: 'sama7g5.dtsi',
    node: '/soc/flexcom@e181c000/i2c@600',
    right:
      '<&dma0 AT91_XDMAC_DT_PERID(8)>,\n\t\t\t\t       <&dma0 AT91_XDMAC_DT_PERID(7)>;\n\t\t\t\tdma-names = "tx", "rx";',
    wrong:
      '<&dma0 AT91_XDMAC_DT_PERID(7)>,\n\t\t\t\t       <&dma0 AT91_XDMAC_DT_PERID(8)>;\n\t\t\t\tdma-names = "rx", "tx";',
    verdict: 'no warning or error',
  },
  {
    name: 'sam9263-i2c-compatible',
    board: 'arch/arm/boot/dts/microchip/at91sam9263ek.dts',
    file: 'at91sam9263.dtsi',
    node: '/ahb/apb/i2c@fff88000',
    right: '"atmel,at91sam9260-i2c"',
    wrong: '"atmel,at91sam9263-i2c"',
    verdict: 'warning or error',
    code: 'twi-compatible',
  },
  {
    name: 'sama5d2-i2c0-no-fifo',
    board: 'arch/arm/boot/dts/microchip/at91-sama5d2_xplained.dts',
    file: 'sama5d2.dtsi',
    node: '/ahb/apb/i2c@f8028000',
    right: 'atmel,fifo-size = <16>;',
    wrong: '',
    occurrence: 2,
    verdict: 'any finding',
    code: 'twi-fifo-size',
  },
  {
    name: 'sama7g5-i2c-use-dma',
    board: 'arch/arm/boot/dts/microchip/at91-sama7g5ek.dts',
    file: 'sama7g5.dtsi',
    node: '/soc/flexcom@e181c000/i2c@600',
    right: 'dma-names = "tx", "rx";',
    wrong: 'dma-names = "tx", "rx"; atmel,use-dma-rx; atmel,use-dma-tx;',
    occurrence: 7,
    verdict: 'any finding',
    code: 'twi-foreign-property',
  },
  {
    name: 'sama5d2-scl-not-open-drain',
    board: 'arch/arm/boot/dts/microchip/at91-sama5d2_xplained.dts',
    file: 'at91-sama5d2_xplained.dts',
    node: '/ahb/apb/i2c@f8028000',
    right: 'PIN_PD22 (GPIO_ACTIVE_HIGH | GPIO_OPEN_DRAIN)',
    wrong: 'PIN_PD22 GPIO_ACTIVE_HIGH',
    verdict: 'warning or error',
    code: 'twi-recovery',
  },
  {
    name: 'vinco-rtc-8bit-unit-address',
    board: 'arch/arm/boot/dts/microchip/at91-vinco.dts',
    file: 'at91-vinco.dts',
    node: '/ahb/apb/i2c@f8024000/rtc@32',
    right: 'rtc@32',
    wrong: 'rtc@64',
    verdict: 'warning or error',
    code: 'unit-address',
  },
  {
    name: 'sam9x60ek-eeprom-type',
    board: 'arch/arm/boot/dts/microchip/at91-sam9x60ek.dts',
    file: 'at91-sam9x60ek.dts',
    node: '/ahb/apb/flexcom@f801c000/i2c@600/eeprom@53',
    right: 'compatible = "atmel,24c02";',
    wrong: 'compatible = "atmel,24c32"; size = <128>;',
    verdict: 'any finding',
    code: 'eeprom-geometry',
  },
  {
    name: 'stm32mp1-spi6-extra-cell',
    board: 'arch/arm/boot/dts/st/stm32mp157c-ev1.dts',
    file: 'stm32mp151.dtsi',
    node: '/soc/bus@5c007000/spi@5c001000',
    right: '<&mdma1 34 0x0 0x40008 0x0 0x0>',
    wrong: '<&mdma1 34 0x0 0x40008 0x0 0x0 0>',
    verdict: 'warning or error',
    code: 'dma-cell-count',
  },
  {
    name: 'spear13xx-cf-extra-cell',
    board: 'arch/arm/boot/dts/st/spear1340-evb.dts',
    file: 'spear13xx.dtsi',
    node: '/ahb/cf@b2800000',
    right: '<&dwdma0 0 0 0>',
    wrong: '<&dwdma0 0 0 0 0>',
    verdict: 'warning or error',
    code: 'dma-cell-count',
  },
  {
    name: 'am437x-cm-t43-missing-cell',
    board: 'arch/arm/boot/dts/ti/omap/am437x-cm-t43.dts',
    file: 'am437x-cm-t43.dts',
    node: '/ocp@44000000/interconnect@48000000/segment@0/target-module@30000/spi@0',
    right: 'dmas = <&edma 16 0',
    wrong: 'dmas = <&edma 16',
    verdict: 'warning or error',
    code: 'dma-cell-count',
  },
  {
    name: 'rk3328-missing-dma-names',
    board: 'arch/arm64/boot/dts/rockchip/rk3328-rock64.dts',
    file: 'rk3328.dtsi',
    node: '/serial@ff130000',
    right: 'dma-names = "tx", "rx";',
    wrong: '#dma-cells = <2>;',
    occurrence: 6,
    verdict: 'warning or error',
    code: 'dma-names',
  },
];
