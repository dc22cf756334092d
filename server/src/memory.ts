import { setFlagsFromString } from 'node:v8';

/**
 * Every keystroke turns a whole board into garbage, and V8's defaults would let several times the live heap pile up
 * before collecting it. These trade a little time for a third of the memory.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=20');
  setFlagsFromString('--semi-space-growth-factor=1');
}
