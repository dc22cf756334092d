/** How one generation of the silicon differs from another. What Linux believes of it is a separate table. */
export interface TwiTraits {
  description: string;
  /** Peripheral clock periods added to each half period of SCL. */
  clockOffset: number;
  fifoDepth: number;
  version: number;
}

/** The modelled controllers, by the compatible that names them. */
export const TWI_TRAITS: ReadonlyMap<string, TwiTraits> = new Map([
  ['atmel,sama5d2-i2c', { description: 'SAMA5D2 TWI', clockOffset: 3, fifoDepth: 16, version: 0x704 }],
]);
