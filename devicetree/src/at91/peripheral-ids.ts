import type { Soc } from './soc';

const AT91SAM9260 = { 0xfffac000: 11 };
const AT91SAM9N12 = { 0xffffec00: 20, 0xf8010000: 9, 0xf8014000: 10 };

/**
 * The interrupts of the TWIs and the DMA controllers, by SoC and then by address, as Linux 6.12's devicetrees have
 * them. A FLEXCOM's TWI goes by the FLEXCOM's address. On a GIC the id is the number of a shared interrupt.
 */
const INTERRUPT_IDS: Record<string, Record<number, number>> = {
  AT91RM9200: { 0xfffb8000: 12 },
  AT91SAM9260,
  AT91SAM9261: AT91SAM9260,
  AT91SAM9263: { 0xfff88000: 13 },
  AT91SAM9G20: AT91SAM9260,
  AT91SAM9XE: AT91SAM9260,
  AT91SAM9RL: { 0xffffe600: 21, 0xfffa8000: 11, 0xfffac000: 12 },
  AT91SAM9G45: { 0xffffec00: 21, 0xfff84000: 12, 0xfff88000: 13 },
  AT91SAM9N12,
  AT91SAM9x5: { ...AT91SAM9N12, 0xffffee00: 21, 0xf8018000: 11 },
  SAMA5D3: { 0xffffe600: 30, 0xffffe800: 31, 0xf0014000: 18, 0xf0018000: 19, 0xf801c000: 20 },
  SAMA5D4: { 0xf0014000: 8, 0xf0004000: 50, 0xf8014000: 32, 0xf8018000: 33, 0xf8024000: 34 },
  SAMA5D2: {
    ...{ 0xf0010000: 6, 0xf0004000: 7, 0xf8028000: 29, 0xfc028000: 30 },
    ...{ 0xf8034000: 19, 0xf8038000: 20, 0xfc010000: 21, 0xfc014000: 22, 0xfc018000: 23 },
  },
  SAM9X60: {
    ...{ 0xf0008000: 20, 0xf801c000: 5, 0xf8020000: 6, 0xf8024000: 7, 0xf8028000: 8 },
    ...{ 0xf0000000: 13, 0xf0004000: 14, 0xf8010000: 9, 0xf8014000: 10, 0xf8018000: 11 },
    ...{ 0xf8040000: 15, 0xf8044000: 16, 0xf0020000: 32, 0xf0024000: 33 },
  },
  SAMA7G5: {
    ...{ 0xe2808000: 112, 0xe280c000: 113, 0xe1200000: 114 },
    ...{ 0xe181c000: 39, 0xe2818000: 46, 0xe281c000: 47, 0xe2820000: 48 },
  },
};

/** The interrupt that the peripheral at an address is wired to, where that is known. */
export function wiredInterruptId(soc: Soc | undefined, base: number | undefined): number | undefined {
  return soc && base !== undefined ? INTERRUPT_IDS[soc.name]?.[base] : undefined;
}

/** The peripherals whose clock has another number than their interrupt. */
const CLOCK_IDS: Record<string, Record<number, number>> = {
  SAMA7G5: { 0xe2808000: 22, 0xe280c000: 23, 0xe1200000: 24 },
};

/** The id of its peripheral clock in the PMC. */
export function wiredClockId(soc: Soc, base: number): number | undefined {
  return CLOCK_IDS[soc.name]?.[base] ?? wiredInterruptId(soc, base);
}
