import type { Soc } from '../soc';

function withoutRequestLines(part: string, twiPart: string, usualClockHz: number): Soc {
  return {
    name: part.toUpperCase(),
    compatible: [`atmel,${part}`],
    twi: { compatible: `atmel,${twiPart}-i2c`, usualClockHz },
    dmaControllers: [],
  };
}

/** The parts whose peripherals have no central DMA controller. Derived parts come before those they fall back to. */
export const earlySocs: Soc[] = [
  withoutRequestLines('at91sam9g20', 'at91sam9g20', 132_096_000),
  withoutRequestLines('at91sam9g10', 'at91sam9g10', 133_000_000),
  withoutRequestLines('at91sam9xe', 'at91sam9260', 99_328_000),
  withoutRequestLines('at91sam9260', 'at91sam9260', 99_328_000),
  withoutRequestLines('at91sam9261', 'at91sam9261', 99_328_000),
  withoutRequestLines('at91sam9263', 'at91sam9260', 100_000_000),
  withoutRequestLines('at91rm9200', 'at91rm9200', 59_904_000),
  {
    ...withoutRequestLines('at91sam9rl', 'at91sam9260', 100_000_000),
    // Known from Linux alone, where it has no client.
    dmaControllers: [{ name: 'DMAC', base: 0xffffe600, kind: 'hdmac', channels: 2, complete: false, peripherals: [] }],
  },
];
