import type { Inspectable } from '../engine/detail';
import type { Engine } from '../engine/engine';
import type { ByteRole } from '../engine/events';

/** A chip on the wire. It sees whole bytes, and may refuse any of them. */
export interface I2cDevice extends Inspectable {
  /** Offered every address on the bus. Answers whether it acknowledges. */
  select(address: number, isRead: boolean): boolean;
  /** Answers whether it acknowledges. */
  write(byte: number): boolean;
  read(): number;
  /** Its part of the frame is over, by a STOP or by a repeated START. */
  deselect(byStop: boolean): void;
}

/**
 * The two wires and the devices on them. The host keeps the time: it acts on the bus, updates its own flags, and only
 * then announces what happened, so that a stop shows both sides in step.
 */
export class I2cBus {
  readonly devices: I2cDevice[] = [];
  private selected: I2cDevice[] = [];

  constructor(
    private readonly engine: Engine,
    readonly name: string,
  ) {}

  /** A repeated START or a STOP. */
  release(byStop: boolean): void {
    for (const device of this.selected) device.deselect(byStop);
    this.selected = [];
  }

  address(byte: number): boolean {
    this.selected = this.devices.filter((device) => device.select(byte >> 1, (byte & 1) === 1));
    return this.selected.length > 0;
  }

  write(byte: number): boolean {
    let ack = false;
    for (const device of this.selected) if (device.write(byte)) ack = true;
    return ack;
  }

  /** The lines are open drain, so two devices at one address give the AND of their bytes. */
  read(): number {
    let byte = 0xff;
    for (const device of this.selected) byte &= device.read();
    return byte;
  }

  announceStart(repeated: boolean): void {
    if (this.engine.count()) this.engine.announce({ kind: 'bus-start', bus: this.name, repeated });
  }

  announceByte(role: ByteRole, value: number, ack: boolean): void {
    if (this.engine.count()) this.engine.announce({ kind: 'bus-byte', bus: this.name, role, value, ack });
  }

  announceStop(): void {
    if (this.engine.count()) this.engine.announce({ kind: 'bus-stop', bus: this.name });
  }
}
