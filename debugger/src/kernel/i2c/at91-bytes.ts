import { Completion } from '../completion';
import { declareFunction, linux } from '../linux-function';
import { TwiDriverPart } from './at91-device';
import { CR, SR, TWI } from './at91-registers';

const HANDLER = declareFunction('atmel_twi_interrupt');
const LONGEST_SMBUS_BLOCK = 32;

/** The part of i2c-at91 that serves the interrupt and moves bytes by CPU. */
export class TwiBytes extends TwiDriverPart {
  readonly completion = new Completion(this.cpu);

  requestInterrupt(number: number): void {
    this.cpu.interrupts.request(number, { name: HANDLER, owner: this, run: () => this.onInterrupt() });
  }

  @linux('at91_twi_write_next_byte')
  writeNext(): void {
    const { device, registers } = this;
    if (device.bytesLeft === 0) return;
    registers.writeData(this.cpu.space.ram.readByte(device.cursor));
    if (--device.bytesLeft === 0) {
      if (!device.usesAlternativeCommand) registers.write(TWI.CR, CR.STOP);
      // TXRDY is a level, and would interrupt without end while the last byte is on the wire.
      registers.write(TWI.IDR, SR.TXRDY);
    }
    device.cursor++;
  }

  @linux('at91_twi_read_next_byte')
  private readNext(): void {
    const { device, registers } = this;
    if (device.bytesLeft === 0) {
      // A late STOP let in a byte that nobody asked for.
      registers.read(TWI.RHR);
      return;
    }
    const byte = registers.readData();
    this.cpu.space.ram.writeByte(device.cursor, byte);
    device.bytesLeft--;
    if (device.isBlockLengthBad) return;
    if (device.message.hasVariableLength) this.takeBlockLength(byte);
    // The last byte is on the wire already.
    if (device.bytesLeft === 1 && !device.usesAlternativeCommand) registers.write(TWI.CR, CR.STOP);
    device.cursor++;
  }

  private takeBlockLength(length: number): void {
    const { device } = this;
    device.isBlockLengthBad = length === 0 || length > LONGEST_SMBUS_BLOCK;
    if (device.isBlockLengthBad) {
      // A frame can end only after a byte, so one more is read.
      device.bytesLeft = 1;
      return;
    }
    device.bytesLeft += length;
    device.message.hasVariableLength = false;
    device.message.length = device.bytesLeft + 1;
  }

  private onInterrupt(): void {
    const { registers } = this;
    const status = registers.read(TWI.SR);
    const causes = status & registers.read(TWI.IMR);
    if (causes === 0) return;
    // Data come first, because the last byte can arrive together with TXCOMP.
    if (causes & SR.RXRDY) {
      do this.readNext();
      while (registers.read(TWI.SR) & SR.RXRDY);
    }
    // A NACK raises TXRDY too, and serving that would start a new frame.
    if (causes & (SR.TXCOMP | SR.NACK)) {
      registers.disableInterrupts();
      this.completion.complete();
    } else if (causes & SR.TXRDY) {
      this.writeNext();
    }
    this.device.seenStatus |= status;
  }
}
