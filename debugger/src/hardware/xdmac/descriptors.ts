import type { AddressSpace } from '../../engine/address-space';
import type { Detail } from '../../engine/detail';
import { hex } from '../../engine/format';
import { contains, type Ram, readRam } from '../../engine/ram';
import { extract, summarize } from '../../engine/register-layout';
import { CC, UBC } from './registers';

const VIEW_3 = ['NDA', 'UBC', 'SA', 'DA', 'CFG', 'BC', 'DS', 'SUS', 'DUS'] as const;
const WORDS_BY_VIEW = [['NDA', 'UBC', 'TA'] as const, VIEW_3.slice(0, 4), VIEW_3.slice(0, 5), VIEW_3];
const LONGEST_CHAIN_SHOWN = 256;

export type Descriptor = Record<'NDA' | 'UBC', number> & Partial<Record<(typeof VIEW_3)[number] | 'TA', number>>;

/** A descriptor does not state its own view: whatever points at it does. Undefined outside RAM. */
export function readDescriptor(ram: Ram, address: number, view: number): Descriptor | undefined {
  const words = WORDS_BY_VIEW[view] ?? VIEW_3;
  if (!contains(ram, address, 4 * words.length)) return undefined;
  const descriptor: Descriptor = { NDA: 0, UBC: 0 };
  words.forEach((word, index) => (descriptor[word] = readRam(ram, address + 4 * index)));
  return descriptor;
}

export const wordAligned = (address: number): number => (address & ~3) >>> 0;

/** The list as it now stands in memory, from `first` to its end or until it loops. */
export function inspectChain(space: AddressSpace, first: number, firstView: number, current?: number): Detail[] {
  const place = (address: number | undefined): string =>
    address === undefined ? '' : (space.at(address)?.name ?? hex(address));
  const chain = new Map<number, Detail>();
  for (let address = first, view = firstView; !chain.has(address) && chain.size < LONGEST_CHAIN_SHOWN;) {
    const descriptor = readDescriptor(space.ram, address, view);
    if (!descriptor) return [...chain.values(), { name: hex(address), value: 'not in RAM' }];
    const route = view === 0 ? `at ${place(descriptor.TA)}` : `from ${place(descriptor.SA)} to ${place(descriptor.DA)}`;
    chain.set(address, {
      name: hex(address),
      value: `view ${view}: ${extract(UBC.fields.UBLEN, descriptor.UBC)} data ${route}${address === current ? ' (current)' : ''}`,
      children: () => Object.entries(descriptor).map(([name, word]) => inspectWord(name, word)),
    });
    if (!(descriptor.UBC & UBC.fields.NDE.mask)) break;
    address = wordAligned(descriptor.NDA);
    view = extract(UBC.fields.NVIEW, descriptor.UBC);
  }
  return [...chain.values()];
}

function inspectWord(name: string, word: number): Detail {
  const fields = name === 'UBC' ? summarize(UBC, word) : name === 'CFG' ? summarize(CC, word) : '';
  return { name, value: `${hex(word)} ${fields}`.trimEnd() };
}
