// Every keystroke turns a whole board into garbage. V8's defaults would let several times the live heap pile up, and
// then collect it in the middle of a later keystroke.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Shorter than the gap between two keystrokes, and long enough for the requests that follow one. */
const IDLE_MS = 20;

let collect: NodeJS.GCFunction | undefined;
let idleTimer: NodeJS.Timeout | undefined;

export function tuneEngine(): void {
  setFlagsFromString('--heap-growing-percent=30');
  // On a small machine the optimizer's thread takes time from the first few dozen edits, mostly for inlining.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
}

export function collectWhenIdle(): void {
  clearTimeout(idleTimer);
  idleTimer = setTimeout(() => {
    if (!collect) {
      setFlagsFromString('--expose-gc');
      collect = runInNewContext('globalThis.gc') as NodeJS.GCFunction | undefined;
    }
    void collect?.({ type: 'minor' });
  }, IDLE_MS).unref();
}
