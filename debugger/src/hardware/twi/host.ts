import { type Engine, Timer } from '../../engine/engine';
import type { I2cBus } from '../i2c-bus';
import type { TwiBuffers } from './buffers';

/** What the registers ask for, sampled at each START. */
export interface Command {
  address: number;
  isRead: boolean;
  /** In wire order. */
  internalAddress: number[];
  /** Data bytes before the controller sends STOP by itself. Infinite when software sends it. */
  length: number;
  /** Nanoseconds that SCL spends low and high. */
  low: number;
  high: number;
}

/** What the sequencer needs from the registers around it. */
export interface HostPort {
  sampleCommand(): Command;
  /** STOP is on the bus. */
  frameEnded(wasRefused: boolean): void;
  /** Brings the status flags and the output lines up to date. */
  update(): void;
}

export type Phase =
  | 'idle'
  | 'START'
  | 'repeated START'
  | 'sending the address'
  | 'sending the internal address'
  | 'sending data'
  | 'holding SCL low until THR is written'
  | 'receiving data'
  | 'holding SCL low until RHR is read'
  | 'receiving the last bit'
  | 'STOP';

/** Puts a frame on the wire, one timed phase after another. */
export class TwiHost {
  phase: Phase = 'idle';
  /** CR.START and CR.STOP are latched until the frame reaches a point where they can act. */
  startRequested = false;
  stopRequested = false;
  shifter = 0;

  private command: Command = { address: 0, isRead: false, internalAddress: [], length: 0, low: 0, high: 0 };
  private wasRefused = false;
  private busFreeAt = 0;
  private readonly timer = new Timer(() => this.finishPhase());

  constructor(
    private readonly engine: Engine,
    private readonly bus: I2cBus,
    private readonly buffers: TwiBuffers,
    private readonly port: HostPort,
  ) {}

  get isStretching(): boolean {
    return this.phase !== 'idle' && !this.timer.isPending;
  }

  begin(command: Command): void {
    this.command = command;
    this.startRequested = this.wasRefused = false;
    this.enter('START', Math.max(0, this.busFreeAt - this.engine.now) + command.high);
  }

  /** Lets go of SCL if software has now done what the frame was waiting for. */
  resume(): void {
    if (this.phase === 'holding SCL low until THR is written') this.sendNext();
    else if (this.phase === 'holding SCL low until RHR is read') this.receiveLastBit();
  }

  reset(): void {
    this.engine.cancel(this.timer);
    this.bus.release(false);
    this.phase = 'idle';
    this.startRequested = this.stopRequested = false;
  }

  private finishPhase(): void {
    switch (this.phase) {
      case 'START':
      case 'repeated START':
        return this.finishStart(this.phase === 'repeated START');
      case 'sending the address':
        return this.finishSending('address', this.bus.address(this.shifter));
      case 'sending the internal address':
      case 'sending data':
        return this.finishSending('write', this.bus.write(this.shifter));
      case 'receiving data':
        return this.receiveLastBit();
      case 'receiving the last bit':
        return this.finishReceiving();
      case 'STOP':
        return this.finishStop();
    }
  }

  private finishStart(repeated: boolean): void {
    const { address, isRead, internalAddress } = this.command;
    this.bus.release(false);
    this.send('sending the address', (address << 1) | (isRead && internalAddress.length === 0 ? 1 : 0));
    this.bus.announceStart(repeated);
  }

  private finishSending(role: 'address' | 'write', ack: boolean): void {
    const byte = this.shifter;
    const { isRead, internalAddress, length } = this.command;
    this.wasRefused = !ack;
    if (!ack) this.stop(0);
    else if (internalAddress.length > 0) this.send('sending the internal address', internalAddress.shift() ?? 0);
    else if (!isRead) this.sendNext();
    else if (role === 'write') this.restart(0);
    else if (length === 0) this.stop(0);
    else this.receiveNext(0);
    this.port.update();
    this.bus.announceByte(role, byte, ack);
  }

  /** THR moves to the shifter only once the byte before it is acknowledged. A STOP waits until both have drained. */
  private sendNext(): void {
    if (this.command.length === 0) return this.stop(0);
    if (this.buffers.transmit.length > 0) {
      this.command.length--;
      this.send('sending data', this.buffers.takeForWire());
    } else if (this.startRequested) this.restartWithNewCommand(0);
    else if (this.stopRequested) this.stop(0);
    else this.phase = 'holding SCL low until THR is written';
  }

  private receiveNext(bitsBefore: number): void {
    if (this.buffers.isReceiveFull) this.enter('receiving data', (bitsBefore + 7) * this.bitTime);
    // With room now there is room at the last bit, so the check there can be skipped.
    else this.enter('receiving the last bit', (bitsBefore + 8) * this.bitTime);
  }

  private receiveLastBit(): void {
    if (this.buffers.isReceiveFull) this.phase = 'holding SCL low until RHR is read';
    else this.enter('receiving the last bit', this.bitTime);
  }

  /** The acknowledge is decided here, at the end of the eighth bit. A STOP that comes later costs one more byte. */
  private finishReceiving(): void {
    const byte = (this.shifter = this.bus.read());
    this.buffers.putFromWire(byte);
    const ack = --this.command.length > 0 && !this.stopRequested && !this.startRequested;
    if (ack) this.receiveNext(1);
    else if (this.startRequested) this.restartWithNewCommand(1);
    else this.stop(1);
    this.port.update();
    this.bus.announceByte('read', byte, ack);
  }

  private finishStop(): void {
    this.phase = 'idle';
    this.stopRequested = false;
    this.busFreeAt = this.engine.now + this.command.low;
    this.bus.release(true);
    this.port.frameEnded(this.wasRefused);
    this.bus.announceStop();
  }

  private restartWithNewCommand(bitsBefore: number): void {
    this.startRequested = false;
    this.command = this.port.sampleCommand();
    this.restart(bitsBefore);
  }

  private restart(bitsBefore: number): void {
    this.enter('repeated START', (bitsBefore + 1) * this.bitTime + this.command.low);
  }

  private stop(bitsBefore: number): void {
    this.enter('STOP', (bitsBefore + 1) * this.bitTime);
  }

  private send(phase: Phase, byte: number): void {
    this.shifter = byte;
    this.enter(phase, 9 * this.bitTime);
  }

  private enter(phase: Phase, duration: number): void {
    this.phase = phase;
    this.engine.schedule(this.timer, Math.round(duration));
  }

  private get bitTime(): number {
    return this.command.low + this.command.high;
  }
}
