import type { Inspectable } from '../engine/detail';
import type { RegisterBank } from '../engine/registers';
import type { Signal } from '../engine/signal';

/** A DMA controller's request inputs, by the number that a specifier selects. */
export class RequestLines {
  private readonly signals = new Map<number, Signal>();

  constructor(private readonly onRaised: (id: number) => void) {}

  connect(id: number, signal: Signal): void {
    this.signals.set(id, signal);
    signal.onChange((level) => level && this.onRaised(id));
  }

  /** Undefined for a peripheral that is not simulated, whose request never comes. */
  get(id: number): Signal | undefined {
    return this.signals.get(id);
  }
}

/** What a board needs to wire any DMA controller. */
export interface DmaController extends Inspectable {
  readonly bank: RegisterBank;
  readonly interrupt: Signal;
  readonly requests: RequestLines;
}
