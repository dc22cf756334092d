import { type Detail, details } from '../../engine/detail';
import type { Engine } from '../../engine/engine';
import { formatTime, hex, hexBytes } from '../../engine/format';
import { MILLISECOND } from '../../engine/timing';
import type { I2cDevice } from '../i2c-bus';

/** The longest that the datasheets allow. */
const WRITE_CYCLE = 5 * MILLISECOND;
const ROW = 16;

export interface EepromOptions {
  name: string;
  address: number;
  size: number;
  pageSize: number;
  /** Bytes of word address that open a write. Any higher bits of it are the low bits of the bus address. */
  addressBytes: number;
}

/** A 24-series EEPROM. */
export class Eeprom implements I2cDevice {
  readonly contents: Uint8Array;
  private pointer = 0;
  private wordAddress = 0;
  private addressBytesLeft = 0;
  /** Bytes by word address, waiting for the STOP that starts the write cycle. */
  private readonly pageBuffer = new Map<number, number>();
  private busyUntil = 0;

  constructor(
    private readonly engine: Engine,
    private readonly options: EepromOptions,
  ) {
    this.contents = new Uint8Array(options.size).fill(0xff);
  }

  select(address: number, isRead: boolean): boolean {
    const { size, addressBytes } = this.options;
    const block = address - this.options.address;
    if (block < 0 || block * 256 ** addressBytes >= size || this.engine.now < this.busyUntil) return false;
    this.wordAddress = block;
    this.addressBytesLeft = isRead ? 0 : addressBytes;
    return true;
  }

  write(byte: number): boolean {
    const { size, pageSize } = this.options;
    if (this.addressBytesLeft > 0) {
      this.wordAddress = (this.wordAddress << 8) | byte;
      if (--this.addressBytesLeft === 0) this.pointer = this.wordAddress % size;
    } else {
      this.pageBuffer.set(this.pointer, byte);
      const offset = this.pointer % pageSize;
      this.pointer += ((offset + 1) % pageSize) - offset;
    }
    return true;
  }

  read(): number {
    const byte = this.contents[this.pointer] ?? 0xff;
    this.pointer = (this.pointer + 1) % this.options.size;
    return byte;
  }

  deselect(byStop: boolean): void {
    if (this.pageBuffer.size === 0) return;
    if (byStop) {
      for (const [address, byte] of this.pageBuffer) this.contents[address] = byte;
      this.busyUntil = this.engine.now + WRITE_CYCLE;
    }
    this.pageBuffer.clear();
  }

  inspect(): Detail {
    const { name, size, pageSize } = this.options;
    const busyFor = this.busyUntil - this.engine.now;
    const state = busyFor > 0 ? `busy writing for another ${formatTime(busyFor)}` : 'ready';
    const digits = size > 256 ? 4 : 2;
    const rows = (): Detail[] =>
      Array.from({ length: Math.ceil(size / ROW) }, (_, row) => ({
        name: hex(row * ROW, digits),
        value: hexBytes(this.contents.subarray(row * ROW, (row + 1) * ROW)),
      }));
    return {
      name,
      value: `EEPROM, ${state}`,
      children: () => [
        ...details({
          pointer: hex(this.pointer, digits),
          'page size': pageSize,
          'page buffer': hexBytes(this.pageBuffer.values()) || 'empty',
        }),
        { name: 'contents', value: `${size} bytes`, children: rows },
      ],
    };
  }
}
