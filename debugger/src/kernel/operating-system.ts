import type { DmaEngine } from './dmaengine/dmaengine';
import type { Errno } from './errno';
import type { KernelLog } from './log';

/** One message of an I2C_RDWR request. A read fills `data`. */
export interface UserMessage {
  address: number;
  isRead: boolean;
  /** The device's first byte says how many more follow, as in an SMBus block read. */
  hasVariableLength: boolean;
  data: Uint8Array;
}

export interface I2cBusEntry {
  /** As in /dev/i2c-N. */
  number: number;
  /** The controller's name in the devicetree. */
  label: string;
}

/** What a scenario can ask of the software on the board, whichever drivers it is made of. */
export interface OperatingSystem {
  readonly log: KernelLog;
  /** The functions that a breakpoint can name. */
  readonly functionNames: ReadonlySet<string>;
  readonly i2cBuses: readonly I2cBusEntry[];
  /** Only the built-in drivers have it. */
  readonly dma?: DmaEngine;
  /** Probes the board's devices. */
  boot(): void;
  i2cTransfer(bus: number, messages: UserMessage[]): Errno | undefined;
}
