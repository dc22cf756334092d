import { type Detail, details, type Inspectable } from '../../engine/detail';
import type { Engine } from '../../engine/engine';
import { hex } from '../../engine/format';
import { extract, type Field, masksOf } from '../../engine/register-layout';
import { type Register, RegisterBank } from '../../engine/registers';
import { Signal } from '../../engine/signal';
import { SECOND } from '../../engine/timing';
import { I2cBus } from '../i2c-bus';
import { TwiBuffers } from './buffers';
import { type Command, type HostPort, TwiHost } from './host';
import * as R from './registers';
import type { TwiTraits } from './traits';

const CR = masksOf(R.CR);
const { TXCOMP, RXRDY, TXRDY, SVREAD, NACK, LOCK, SCL, SDA } = masksOf(R.SR);

export interface TwiOptions {
  name: string;
  base: number;
  traits: TwiTraits;
  clockHz: number;
}

/** The TWI controller as software sees it: registers, status flags, and the interrupt and DMA request lines. */
export class Twi implements HostPort, Inspectable {
  readonly bank: RegisterBank;
  readonly bus: I2cBus;
  readonly interrupt: Signal;
  readonly transmitRequest: Signal;
  readonly receiveRequest: Signal;

  private readonly buffers: TwiBuffers;
  private readonly host: TwiHost;
  private readonly MMR: Register;
  private readonly IADR: Register;
  private readonly CWGR: Register;
  private readonly ACR: Register;
  private readonly FILTR: Register;
  private readonly IMR: Register;
  private readonly FIMR: Register;

  private isHost = false;
  private usesAlternativeCommands = false;
  private quickRequested = false;
  private isLocked = false;
  /** After a lock, frames also wait for the error to be read from SR. */
  private awaitsStatusRead = false;
  /** The bits of SR that reading it clears. */
  private latchedFlags = 0;

  constructor(
    engine: Engine,
    private readonly options: TwiOptions,
  ) {
    const { name, base, traits } = options;
    const bank = (this.bank = new RegisterBank(name, traits.description, base, 0x100));
    const update = (): void => this.update();
    this.bus = new I2cBus(engine, name);
    this.interrupt = new Signal(name);
    this.transmitRequest = new Signal(`${name} transmit`);
    this.receiveRequest = new Signal(`${name} receive`);
    const buffers = (this.buffers = new TwiBuffers(traits.fifoDepth, bank.add(R.FMR, { write: update })));
    this.host = new TwiHost(engine, this.bus, buffers, this);

    this.MMR = bank.add(R.MMR);
    this.IADR = bank.add(R.IADR);
    this.CWGR = bank.add(R.CWGR);
    this.ACR = bank.add(R.ACR);
    this.FILTR = bank.add(R.FILTR);
    this.IMR = bank.addMask(R.IER, R.IDR, R.IMR, update);
    this.FIMR = bank.addMask(R.FIER, R.FIDR, R.FIMR, update);
    bank.add(R.CR, { write: (value) => this.control(value) });
    bank.add(R.SR, { peek: () => this.status, read: () => this.readStatus() });
    bank.add(R.RHR, {
      peek: () => buffers.peekHolding(),
      read: (width) => this.proceedAfter(buffers.readHolding(width)),
    });
    bank.add(R.THR, {
      write: (value, width) => {
        buffers.writeHolding(value, width);
        this.proceed();
      },
    });
    bank.add(R.FLR, { peek: () => (buffers.areFifos ? buffers.transmit.length | (buffers.receive.length << 16) : 0) });
    bank.add(R.FSR, { peek: () => buffers.events, read: () => this.proceedAfter(buffers.readEvents()) });
    bank.add(R.VER, { peek: () => traits.version });
  }

  sampleCommand(): Command {
    const { DADR, MREAD, IADRSZ } = R.MMR.fields;
    const size = extract(IADRSZ, this.MMR.value);
    const internalAddress: number[] = [];
    for (let index = size - 1; index >= 0; index--) internalAddress.push((this.IADR.value >>> (8 * index)) & 0xff);
    const counted = this.usesAlternativeCommands;
    return {
      address: extract(DADR, this.MMR.value),
      isRead: (counted ? this.ACR.value & R.ACR.fields.DIR.mask : this.MMR.value & MREAD.mask) !== 0,
      internalAddress,
      length: counted ? extract(R.ACR.fields.DATAL, this.ACR.value) : Infinity,
      low: this.halfPeriod(R.CWGR.fields.CLDIV),
      high: this.halfPeriod(R.CWGR.fields.CHDIV),
    };
  }

  frameEnded(wasRefused: boolean): void {
    if (wasRefused) {
      this.latchedFlags |= NACK;
      this.buffers.transmit.clear();
      this.host.startRequested = false;
      if (this.usesAlternativeCommands || this.buffers.areFifos) this.isLocked = this.awaitsStatusRead = true;
    }
    this.proceed();
  }

  update(): void {
    const status = this.status;
    this.interrupt.set((status & this.IMR.value) !== 0 || (this.buffers.events & this.FIMR.value) !== 0);
    this.transmitRequest.set((status & TXRDY) !== 0);
    this.receiveRequest.set(this.buffers.sampleReceiveRequest());
  }

  inspect(): Detail {
    const { low, high } = this.sampleCommand();
    const idle = this.isLocked ? 'locked' : this.isHost ? 'idle' : 'off';
    return {
      name: this.bank.name,
      value: this.host.phase === 'idle' ? idle : this.host.phase,
      children: () => [
        ...this.buffers.inspect(),
        ...details({
          shifter: hex(this.host.shifter, 2),
          'host mode': this.isHost,
          'alternative command mode': this.usesAlternativeCommands,
          'STOP requested': this.host.stopRequested,
          SCL: `${(1e6 / (low + high)).toFixed(1)} kHz`,
          'peripheral clock': `${this.options.clockHz / 1e6} MHz (assumed)`,
        }),
      ],
    };
  }

  private get status(): number {
    const { host, buffers } = this;
    let status = this.latchedFlags | SVREAD | SDA;
    // TXCOMP is a level, not an event: unmasking it on an idle bus interrupts at once.
    if (host.phase === 'idle' && buffers.transmit.length === 0 && !host.startRequested && !this.quickRequested) {
      status |= TXCOMP;
    }
    if (this.isHost && buffers.canTransmit) status |= TXRDY;
    if (buffers.hasReceived) status |= RXRDY;
    if (this.isLocked) status |= LOCK;
    if (!host.isStretching) status |= SCL;
    return status;
  }

  private readStatus(): number {
    const status = this.status;
    if (this.latchedFlags === 0) return status;
    this.latchedFlags = 0;
    this.awaitsStatusRead = false;
    return this.proceedAfter(status);
  }

  private control(value: number): void {
    const { host, buffers } = this;
    if (value & CR.SWRST) this.reset();
    if (value & (CR.FIFOEN | CR.FIFODIS)) buffers.useFifos(!(value & CR.FIFODIS));
    if (value & (CR.MSEN | CR.MSDIS)) this.isHost = !(value & CR.MSDIS);
    if (value & (CR.ACMEN | CR.ACMDIS)) this.usesAlternativeCommands = !(value & CR.ACMDIS);
    if (value & CR.THRCLR) buffers.transmit.clear();
    if (value & CR.RXFCLR && buffers.areFifos) buffers.clearReceive();
    if (value & CR.LOCKCLR) this.isLocked = false;
    if (value & CR.START && this.isHost) host.startRequested = true;
    if (value & CR.QUICK && this.isHost) this.quickRequested = true;
    if (value & CR.STOP && (host.phase !== 'idle' || host.startRequested)) host.stopRequested = true;
    this.proceed();
  }

  /** Starts or resumes the frame if anything now allows it. */
  private proceed(): void {
    if (this.host.phase !== 'idle') this.host.resume();
    else if (this.isHost && !this.isLocked && !this.awaitsStatusRead) this.beginIfAsked();
    this.update();
  }

  private proceedAfter(valueRead: number): number {
    this.proceed();
    return valueRead;
  }

  private beginIfAsked(): void {
    const isAsked = this.host.startRequested || this.quickRequested;
    if (!isAsked && this.buffers.transmit.length === 0) return;
    const command = this.sampleCommand();
    if (this.quickRequested) this.host.begin({ ...command, internalAddress: [], length: 0 });
    else if (isAsked || (!command.isRead && command.length > 0)) this.host.begin(command);
    this.quickRequested = false;
  }

  private halfPeriod(divider: Field): number {
    const { FILT, THRES } = R.FILTR.fields;
    const filterDelay = this.FILTR.value & FILT.mask ? extract(THRES, this.FILTR.value) + 1 : 0;
    const periods = extract(divider, this.CWGR.value) << extract(R.CWGR.fields.CKDIV, this.CWGR.value);
    return ((periods + this.options.traits.clockOffset + filterDelay) * SECOND) / this.options.clockHz;
  }

  private reset(): void {
    this.bank.reset();
    this.buffers.reset();
    this.host.reset();
    this.isHost = this.usesAlternativeCommands = this.quickRequested = this.isLocked = this.awaitsStatusRead = false;
    this.latchedFlags = 0;
  }
}
