import type { TreeNode } from '../tree/node';

/** A size of 24-series EEPROM. */
export interface EepromType {
  /** As Linux's at24 driver knows it, after `atmel,`. */
  model: string;
  bytes: number;
  addressBits: 8 | 16;
  /** The largest write page among the common makers' parts of this size. Some have a smaller one. */
  largestPage: number;
  /** Atmel's. */
  usualPage: number;
  /** From the bus address of one block to that of the next. */
  blockStride: number;
}

const type = (kilobits: number, largestPage: number, usualPage = largestPage): EepromType => ({
  model: `24c${String(kilobits).padStart(2, '0')}`,
  bytes: kilobits === 0 ? 16 : kilobits * 128,
  addressBits: kilobits >= 32 ? 16 : 8,
  largestPage,
  usualPage,
  blockStride: 1,
});

export const EEPROM_TYPES: readonly EepromType[] = [
  type(0, 1),
  ...[1, 2].map((kilobits) => type(kilobits, 16, 8)),
  ...[4, 8, 16].map((kilobits) => type(kilobits, 16)),
  type(32, 32),
  type(64, 64, 32),
  type(128, 64),
  type(256, 64),
  type(512, 128),
  type(1024, 256),
  { ...type(1024, 128), model: '24c1025', blockStride: 4 },
  type(2048, 256),
];

/** What the functions here need of a node. */
export type EepromNode = Pick<TreeNode, 'compatible' | 'number'>;

/** The size that a compatible such as `atmel,24c02`, `st,m24c64` or `microchip,24lc256` names. */
export function eepromTypeNamed(compatible: string): EepromType | undefined {
  const digits = /^(?:[\w-]+,)?[a-z]{0,3}24(?:c|lc|aa|fc|g|t|)(\d{2,4})[a-z]?$/.exec(compatible)?.[1];
  return EEPROM_TYPES.find(({ model }) => digits !== undefined && Number(model.slice(3)) === Number(digits));
}

/** The type by which the driver goes: the generic compatible, or failing that any other. */
export function eepromTypeOf({ compatible }: EepromNode): EepromType | undefined {
  const generic = compatible.filter((name) => name.startsWith('atmel,'));
  return [...generic, ...compatible].map(eepromTypeNamed).find(Boolean);
}

/** As `eepromTypeOf`, and also the parts that at24 knows by a name of their own and that are a plain type on the wire. */
export function eepromOnWireOf(node: EepromNode): EepromType | undefined {
  const has = (pattern: RegExp): boolean => node.compatible.some((name) => pattern.test(name));
  const bySize = EEPROM_TYPES.find(({ bytes }) => bytes >= (node.number('size') ?? 256));
  if (has(/(^|,)24aa025e(48|64)$/)) return type(2, 16);
  return eepromTypeOf(node) ?? (has(/(^|,)(at24|spd|24aa02e(48|64))$/) ? bySize : undefined);
}

/** How many bus addresses in a row it answers at: a large part takes the upper bits of an offset from there. */
export function eepromAddressCount(node: EepromNode, { model, bytes, addressBits }: EepromType): number {
  const needed = Math.ceil((node.number('size') ?? bytes) / 2 ** (node.number('address-width') ?? addressBits));
  return Math.min(8, node.number('num-addresses') ?? (model === '24c00' ? 8 : model === '24c1025' ? 1 : needed));
}
