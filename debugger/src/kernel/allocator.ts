import { Lockup } from '../engine/cpu';
import type { Ram } from '../engine/ram';

const CACHE_LINE = 64;
/** Keeps buffers away from the start of RAM, where an off-by-one would look like a bus error. */
const FIRST_OFFSET = 0x10_0000;

const sizeClass = (bytes: number): number => 32 - Math.clz32(Math.max(bytes, CACHE_LINE) - 1);

/** Hands out simulated RAM in powers of two, as kmalloc does. */
export class Allocator {
  private readonly freeByClass: number[][] = [];
  private top = FIRST_OFFSET;

  constructor(private readonly ram: Ram) {}

  allocate(bytes: number): number {
    const reused = this.freeByClass[sizeClass(bytes)]?.pop();
    if (reused !== undefined) return reused;
    const address = this.ram.base + this.top;
    this.top += 2 ** sizeClass(bytes);
    if (this.top > this.ram.size) throw new Lockup('out of memory');
    return address;
  }

  free(address: number, bytes: number): void {
    (this.freeByClass[sizeClass(bytes)] ??= []).push(address);
  }
}
