import type { Inspectable } from './detail';

export interface Frame {
  /** An interrupt or a tasklet frame marks where that context begins, over whatever it interrupted. */
  kind: 'function' | 'interrupt' | 'tasklet';
  name: string;
  /** Holds the function's variables. */
  owner: Inspectable | undefined;
  /** Tells this call from a later one of the same function. */
  serial: number;
}

/** What the CPU is running. Frames are reused, so a call allocates nothing. */
export class CallStack {
  private readonly pool: Frame[] = [];
  private depth = 0;
  private calls = 0;

  push(kind: Frame['kind'], name: string, owner?: Inspectable): void {
    const frame = (this.pool[this.depth++] ??= { kind, name, owner, serial: 0 });
    frame.kind = kind;
    frame.name = name;
    frame.owner = owner;
    frame.serial = ++this.calls;
  }

  pop(): void {
    this.depth--;
  }

  /** A copy, innermost first. */
  get frames(): Frame[] {
    return this.pool
      .slice(0, this.depth)
      .map((frame) => ({ ...frame }))
      .reverse();
  }
}
