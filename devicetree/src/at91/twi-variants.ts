/** What Linux's i2c-at91 driver assumes of the controller behind a compatible. */
export interface TwiVariant {
  compatible: string;
  /** The compatible that Linux 6.12 matches in place of this one. */
  fallback?: string;
  /** The parts that have this controller. */
  parts: string;
  /** Peripheral clock periods that the hardware adds to each half period of SCL. */
  clockOffset: number;
  maxCkdiv: number;
  /** Has request lines into a central DMA controller. */
  dma?: boolean;
  fifo?: boolean;
  underrunFlag?: boolean;
  alternativeCommandMode?: boolean;
  holdField?: boolean;
  digitalFilter?: boolean;
  /** FILTR.THRES, the width of the digital filter. */
  filterThreshold?: boolean;
  analogFilter?: boolean;
  /** CR.CLEAR works, so recovery needs no GPIOs. The SAMA5D2 has the bit, but an erratum makes it useless. */
  clearCommand?: boolean;
}

const CLASSIC = { clockOffset: 4, maxCkdiv: 7 };
const SAMA5D4 = { ...CLASSIC, dma: true, holdField: true, digitalFilter: true };
const SAMA5D2 = {
  ...SAMA5D4,
  clockOffset: 3,
  fifo: true,
  underrunFlag: true,
  alternativeCommandMode: true,
  filterThreshold: true,
  analogFilter: true,
};
const SAM9X60 = { ...SAMA5D2, clearCommand: true };
const AFTER_SAM9X60 = { ...SAM9X60, fallback: 'microchip,sam9x60-i2c' };

export const TWI_VARIANTS: readonly TwiVariant[] = [
  { compatible: 'atmel,at91rm9200-i2c', parts: 'AT91RM9200', clockOffset: 3, maxCkdiv: 5, underrunFlag: true },
  { compatible: 'atmel,at91sam9261-i2c', parts: 'AT91SAM9261', ...CLASSIC, maxCkdiv: 5 },
  { compatible: 'atmel,at91sam9260-i2c', parts: 'AT91SAM9260, 9263 and 9RL', ...CLASSIC },
  { compatible: 'atmel,at91sam9g20-i2c', parts: 'AT91SAM9G20', ...CLASSIC },
  { compatible: 'atmel,at91sam9g10-i2c', parts: 'AT91SAM9G10 and 9G45', ...CLASSIC },
  { compatible: 'atmel,at91sam9x5-i2c', parts: 'AT91SAM9x5, 9N12 and SAMA5D3', ...CLASSIC, dma: true },
  { compatible: 'atmel,sama5d4-i2c', parts: 'SAMA5D4', ...SAMA5D4 },
  { compatible: 'atmel,sama5d2-i2c', parts: 'SAMA5D2', ...SAMA5D2 },
  { compatible: 'microchip,sam9x60-i2c', parts: 'SAM9X60', ...SAM9X60 },
  { compatible: 'microchip,sam9x7-i2c', parts: 'SAM9X7', ...AFTER_SAM9X60 },
  { compatible: 'microchip,sama7g5-i2c', parts: 'SAMA7G5', ...AFTER_SAM9X60 },
  { compatible: 'microchip,sama7d65-i2c', parts: 'SAMA7D65', ...AFTER_SAM9X60 },
];

const VARIANTS_BY_COMPATIBLE = new Map(TWI_VARIANTS.map((variant) => [variant.compatible, variant]));

/** The most specific variant that a `compatible` list names. */
export function findTwiVariant(compatibles: readonly string[]): TwiVariant | undefined {
  for (const compatible of compatibles) {
    const variant = VARIANTS_BY_COMPATIBLE.get(compatible);
    if (variant) return variant;
  }
  return undefined;
}
