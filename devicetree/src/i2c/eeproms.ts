import type { TreeNode } from '../tree/node';

/** A size of 24-series EEPROM. */
export interface EepromType {
  /** As Linux's at24 driver knows it, after `atmel,`. */
  model: string;
  bytes: number;
  addressBits: 8 | 16;
  /** The largest write page among the common makers' parts of this size. Some have a smaller one. */
  largestPage: number;
}

const type = (kilobits: number, largestPage: number): EepromType => ({
  model: `24c${String(kilobits).padStart(2, '0')}`,
  bytes: kilobits === 0 ? 16 : kilobits * 128,
  addressBits: kilobits >= 32 ? 16 : 8,
  largestPage,
});

export const EEPROM_TYPES: readonly EepromType[] = [
  type(0, 1),
  ...[1, 2, 4, 8, 16].map((kilobits) => type(kilobits, 16)),
  type(32, 32),
  type(64, 64),
  type(128, 64),
  type(256, 64),
  type(512, 128),
  type(1024, 256),
  { ...type(1024, 128), model: '24c1025' },
  type(2048, 256),
];

/** The size that a compatible such as `atmel,24c02`, `st,m24c64` or `microchip,24lc256` names. */
export function eepromTypeNamed(compatible: string): EepromType | undefined {
  const digits = /^(?:[\w-]+,)?[a-z]{0,3}24(?:c|lc|aa|fc|g|t|)(\d{2,4})[a-z]?$/.exec(compatible)?.[1];
  return EEPROM_TYPES.find(({ model }) => digits !== undefined && Number(model.slice(3)) === Number(digits));
}

/** The type by which the driver goes: the generic compatible, or failing that any other. */
export function eepromTypeOf({ compatible }: TreeNode): EepromType | undefined {
  const generic = compatible.filter((name) => name.startsWith('atmel,'));
  return [...generic, ...compatible].map(eepromTypeNamed).find(Boolean);
}

/** How many bus addresses in a row it answers at: a large part takes the upper bits of an offset from there. */
export function eepromAddressCount(node: TreeNode, { model, bytes, addressBits }: EepromType): number {
  const needed = Math.ceil((node.number('size') ?? bytes) / 2 ** (node.number('address-width') ?? addressBits));
  return Math.min(8, node.number('num-addresses') ?? (model === '24c00' ? 8 : model === '24c1025' ? 1 : needed));
}
