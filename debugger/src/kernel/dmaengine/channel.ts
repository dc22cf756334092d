import type { Width } from '../../engine/events';

export type SlaveDirection = 'to device' | 'from device';

/** The peripheral's end of a channel. */
export interface SlaveConfig {
  /** Of its data register. */
  address: number;
  width: Width;
  /** Data for each request. */
  maxBurst: number;
}

export interface Segment {
  address: number;
  length: number;
}

/** A prepared transfer. It runs once it is submitted and its channel is told to issue what is pending. */
export interface Transaction {
  /** Runs in tasklet context. */
  callback?: () => void;
  cookie?: number;
}

/** A channel as a client driver uses it. Each controller's driver fills in how. */
export abstract class DmaChannel<Prepared extends Transaction = Transaction> {
  /** Who holds it, for example `i2c1 tx`. */
  owner: string | undefined;
  protected config: SlaveConfig | undefined;
  /** Submitted and not yet complete, oldest first. */
  protected readonly queue: Prepared[] = [];
  protected lastCookie = 1;
  protected completedCookie = 1;

  /** @param name As Linux prints it, for example `dma0chan1`. */
  constructor(readonly name: string) {}

  configure(config: SlaveConfig): void {
    this.config = config;
  }

  submit(transaction: Prepared): number {
    this.queue.push(transaction);
    return (transaction.cookie = ++this.lastCookie);
  }

  /** Answers false if the channel cannot be used. */
  abstract allocateResources(): boolean;
  abstract prepareSlave(segments: readonly Segment[], direction: SlaveDirection): Prepared | undefined;
  abstract issuePending(): void;
  abstract terminate(): void;

  protected completeOldest(): void {
    this.completedCookie = this.queue.shift()?.cookie ?? this.completedCookie;
  }
}
