import type { TreeNode } from '../tree/node';
import type { Tree } from '../tree/tree';

/** What a field may look at besides its own value. */
export interface FieldContext {
  tree: Tree;
  controller: TreeNode;
  /** All the cells of the specifier. */
  cells: readonly number[];
}

/** The values that have a name. */
export type Meanings = Readonly<Partial<Record<number, string>>>;

export interface FieldFacts {
  /** What the field selects, as a short lower-case phrase: "bus interface for memory". */
  summary: string;
  /** `request` is bounded by the controller's `dma-requests`, and `channel` by its `dma-channels`. */
  role?: 'request' | 'channel' | 'memory-interface' | 'peripheral-interface';
  /** Completion offers these. Unless `open`, any other value is invalid. */
  values?: Meanings | ((context: FieldContext) => Meanings);
  open?: boolean;
  /** The highest valid value, where the field is wider than that. */
  max?: number | ((context: FieldContext) => number | undefined);
  /** How the family's header writes a value. */
  macro?: (value: number) => string | undefined;
}

export interface Field extends FieldFacts {
  lsb: number;
  width: number;
}

/** The fields of one cell by their datasheet names. Bits that none covers are reserved. */
export type CellLayout = Readonly<Record<string, Field>>;

/** All that is known of one kind of DMA controller. Hover, completion, checks and docs read this and nothing else. */
export interface DmaFamily {
  name: string;
  compatible: readonly string[];
  cells: readonly CellLayout[];
  /** Other forms that the binding allows. The controller's `#dma-cells` picks the one of its length. */
  otherForms?: readonly (readonly CellLayout[])[];
  /** Defines the fields' macros. */
  header?: string;
  /** It passes requests on to the controllers in its `dma-masters`. */
  router?: boolean;
}

export const dmaController = (family: DmaFamily): DmaFamily => family;

export const bits = (msb: number, lsb: number, facts: FieldFacts): Field => ({ lsb, width: msb - lsb + 1, ...facts });
export const bit = (position: number, facts: FieldFacts): Field => bits(position, position, facts);
export const wholeCell = (facts: FieldFacts): Field => bits(31, 0, facts);

export const fieldMask = ({ lsb, width }: Field): number => ((2 ** width - 1) << lsb) >>> 0;
export const fieldValue = (field: Field, cell: number): number => (cell & fieldMask(field)) >>> field.lsb;
export const withField = (field: Field, cell: number, value: number): number =>
  ((cell & ~fieldMask(field)) | ((value << field.lsb) & fieldMask(field))) >>> 0;

export function meaningsOf({ values }: Field, context: FieldContext): Meanings | undefined {
  return typeof values === 'function' ? values(context) : values;
}

export const formsOf = (family: DmaFamily): (readonly CellLayout[])[] => [family.cells, ...(family.otherForms ?? [])];
