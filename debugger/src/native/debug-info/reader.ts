const decoder = new TextDecoder();

/** Reads the little-endian and LEB128 numbers that WebAssembly and DWARF are made of. */
export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    const value = this.bytes[this.at++];
    if (value === undefined) throw new RangeError('a section ends too soon');
    return value;
  }

  fixed(size: number): number {
    let value = 0;
    for (let index = 0; index < size; index++) value += this.byte() * 256 ** index;
    return value;
  }

  unsigned(): number {
    return this.leb(false);
  }

  signed(): number {
    return this.leb(true);
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.at, (this.at += length));
  }

  /** Up to a zero byte. */
  text(): string {
    const end = this.bytes.indexOf(0, this.at);
    return decoder.decode(this.take((end < 0 ? this.bytes.length : end) - this.at + 1).subarray(0, -1));
  }

  /** After its length. */
  name(): string {
    return decoder.decode(this.take(this.unsigned()));
  }

  private leb(isSigned: boolean): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return isSigned && byte & 0x40 ? value - scale * 128 : value;
    }
  }
}
