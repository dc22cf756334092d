import type { TwiVariant } from './twi-variants';

export const DEFAULT_BUS_HZ = 100_000;
/** Linux keeps to five bits even where the field is wider. */
export const MAX_HOLD = 31;
export const MAX_FILTER_THRESHOLD = 7;
/** SDA changes this many clock periods after SCL falls, plus HOLD. */
const HOLD_OFFSET = 3;

/** The timing properties of an I2C controller's node. */
export interface TwiTimings {
  busHz?: number;
  sdaHoldNs?: number;
  digitalFilterWidthNs?: number;
}

/** A field's value, and the larger one that was needed when the field is too narrow. */
export interface Clamped {
  value: number;
  wanted: number;
}

export interface TwiClock {
  CWGR: number;
  CKDIV: Clamped;
  /** CHDIV is the same. */
  CLDIV: number;
  HOLD: Clamped;
  THRES: Clamped;
  /** The rate that results, before rise times, filters and clock stretching slow it. */
  sclHz: number;
  holdNs: number;
}

const clamp = (wanted: number, limit: number): Clamped => ({ value: Math.min(wanted, limit), wanted });

/** The register values that Linux's i2c-at91 programs. Hovers, checks and the driver model all use these. */
export function computeTwiClock(variant: TwiVariant, peripheralHz: number, timings: TwiTimings): TwiClock {
  const { busHz = DEFAULT_BUS_HZ, sdaHoldNs = 0, digitalFilterWidthNs = 0 } = timings;
  // Linux works in whole kilohertz here, which can change the rounding.
  const periodsIn = (ns: number): number => Math.ceil((ns * Math.floor(peripheralHz / 1000)) / 1e6);

  // The kernel's division by zero gives zero on these CPUs.
  const halfPeriod = busHz === 0 ? 0 : Math.ceil(peripheralHz / (2 * busHz));
  const divider = Math.max(0, halfPeriod - variant.clockOffset);
  const CKDIV = clamp(32 - Math.clz32(divider >> 8), variant.maxCkdiv);
  const CLDIV = CKDIV.wanted > CKDIV.value ? 255 : divider >> CKDIV.value;
  const HOLD = clamp(variant.holdField ? Math.max(0, periodsIn(sdaHoldNs) - HOLD_OFFSET) : 0, MAX_HOLD);
  const THRES = clamp(variant.filterThreshold ? periodsIn(digitalFilterWidthNs) : 0, MAX_FILTER_THRESHOLD);

  return {
    CWGR: (HOLD.value << 24) | (CKDIV.value << 16) | (CLDIV << 8) | CLDIV,
    CKDIV,
    CLDIV,
    HOLD,
    THRES,
    sclHz: peripheralHz / (2 * ((CLDIV << CKDIV.value) + variant.clockOffset)),
    holdNs: ((HOLD.value + HOLD_OFFSET) * 1e9) / peripheralHz,
  };
}
