import { type AddressSpace, BusError } from '../../engine/address-space';
import { type Detail, type Inspectable, queueDetail } from '../../engine/detail';
import { type Engine, Timer } from '../../engine/engine';
import type { Width } from '../../engine/events';
import { contains } from '../../engine/ram';
import { extract, masksOf, type RegisterLayout } from '../../engine/register-layout';
import type { Register, RegisterBank } from '../../engine/registers';
import { ByteQueue } from '../byte-queue';
import type { RequestLines } from '../dma-controller';
import { inspectChain, readDescriptor, wordAligned } from './descriptors';
import * as R from './registers';

const { BIS, LIS, DIS, RBEIS, WBEIS } = masksOf(R.CIS);
const { NDE, NDSUP, NDDUP } = masksOf(R.CNDC);
const { TYPE, DSYNC, INITD, RDIP, WRIP, SAM, DAM } = masksOf(R.CC);
const { MBSIZE, CSIZE, DWIDTH, PERID } = R.CC.fields;
const STRIDE_MODES = (1 << 17) | (1 << 19);
/** Enough for the longest burst. The real size is not known. */
const FIFO_BYTES = 64;

type State = 'disabled' | 'fetching a descriptor' | 'waiting' | 'moving data' | 'disabling' | 'halted';

/** What a channel shares with the others of its controller. */
export interface ChannelContext {
  engine: Engine;
  space: AddressSpace;
  requests: RequestLines;
  updateInterrupt(): void;
}

/** One XDMAC channel: it fetches descriptors, and moves a chunk for each request of the peripheral that PERID picks. */
export class XdmacChannel implements Inspectable {
  private state: State = 'disabled';
  private isSetUp = false;
  private readonly fifo = new ByteQueue(FIFO_BYTES);
  private readonly timer = new Timer(() => this.step());
  private microblockLength = 0;
  private list: { first: number; view: number; current?: number } | undefined;

  private readonly CIM: Register;
  private readonly CIS: Register;
  private readonly CSA: Register;
  private readonly CDA: Register;
  private readonly CNDA: Register;
  private readonly CNDC: Register;
  private readonly CUBC: Register;
  private readonly CC: Register;
  /** The registers that only view 3 loads, in its order. */
  private readonly extended: Register[];

  constructor(
    private readonly context: ChannelContext,
    private readonly bank: RegisterBank,
    /** Its bit in the global registers. */
    readonly mask: number,
  ) {
    const addSetting = (layout: RegisterLayout, peek?: () => number): Register =>
      bank.add(layout, { peek, accepts: () => this.acceptsSetting(layout) });
    this.CIM = bank.addMask(R.CIE, R.CID, R.CIM, () => context.updateInterrupt());
    this.CIS = bank.add(R.CIS, { read: () => this.readEvents() });
    this.CSA = addSetting(R.CSA);
    this.CDA = addSetting(R.CDA);
    this.CNDA = addSetting(R.CNDA);
    this.CNDC = addSetting(R.CNDC);
    this.CUBC = addSetting(R.CUBC);
    this.CC = addSetting(R.CC, () => (this.CC.value & ~(INITD | RDIP | WRIP)) | (this.isSetUp ? INITD : 0));
    this.extended = [R.CBC, R.CDS_MSP, R.CSUS, R.CDUS].map((layout) => addSetting(layout));
  }

  get isEnabled(): boolean {
    return this.state !== 'disabled';
  }

  get hasUnmaskedEvent(): boolean {
    return (this.CIS.value & this.CIM.value) !== 0;
  }

  enable(): void {
    if (this.isEnabled) return;
    const fetches = (this.CNDC.value & NDE) !== 0;
    const view = extract(R.CNDC.fields.NDVIEW, this.CNDC.value);
    this.list = fetches ? { first: wordAligned(this.CNDA.value), view } : undefined;
    if (fetches) this.beginFetch();
    else this.beginBlock();
  }

  disable(): void {
    if (this.isEnabled) this.enter('disabling');
  }

  onRequest(id: number): void {
    if (this.state === 'waiting' && extract(PERID, this.CC.value) === id) this.enter('moving data');
  }

  inspect(): Detail {
    const id = extract(PERID, this.CC.value);
    const request = `request ${id} (${this.context.requests.get(id)?.name ?? 'no simulated peripheral'})`;
    const { list } = this;
    const chain = list
      ? inspectChain(this.context.space, list.first, list.view, this.isEnabled ? list.current : undefined)
      : [];
    return {
      name: this.bank.name,
      value: this.state === 'waiting' ? `waiting for ${request}` : this.state,
      children: () => [
        { name: 'paced by', value: request },
        { name: 'data left', value: this.isEnabled ? this.CUBC.value : 0 },
        queueDetail('FIFO', this.fifo.toArray()),
        { name: 'descriptors', value: chain.length, children: () => chain },
      ],
    };
  }

  private step(): void {
    if (this.state === 'fetching a descriptor') return this.fetch();
    try {
      if (this.state === 'disabling') this.finishDisabling();
      else this.moveChunk();
    } catch (error) {
      if (!(error instanceof BusError)) throw error;
      this.halt(error.address === this.CSA.value >>> 0 ? RBEIS : WBEIS, error.address);
    }
  }

  private beginFetch(): void {
    this.isSetUp = false;
    this.enter('fetching a descriptor');
  }

  private fetch(): void {
    const { engine, space } = this.context;
    const address = wordAligned(this.CNDA.value);
    const control = this.CNDC.value;
    const descriptor = readDescriptor(space.ram, address, extract(R.CNDC.fields.NDVIEW, control));
    if (!descriptor) return this.halt(RBEIS, address);
    if (this.list) this.list.current = address;
    this.CNDA.value = descriptor.NDA;
    this.CNDC.value = (descriptor.UBC >>> 24) & R.CNDC.definedBits;
    this.CUBC.value = extract(R.UBC.fields.UBLEN, descriptor.UBC);
    if (control & NDSUP) this.CSA.value = descriptor.SA ?? descriptor.TA ?? 0;
    if (control & NDDUP) this.CDA.value = descriptor.DA ?? descriptor.TA ?? 0;
    this.CC.value = descriptor.CFG ?? this.CC.value;
    const words = [descriptor.BC, descriptor.DS, descriptor.SUS, descriptor.DUS];
    this.extended.forEach((register, index) => (register.value = words[index] ?? register.value));
    this.beginBlock();
    if (engine.count()) engine.announce({ kind: 'dma-fetch', channel: this.bank.name, address });
    space.warnOfUnmodelled(this.CC);
    for (const register of this.extended) space.warnOfUnmodelled(register);
  }

  private beginBlock(): void {
    this.isSetUp = true;
    this.microblockLength = this.CUBC.value;
    if (this.unmodelledUse()) this.enter('moving data');
    else this.awaitRequest();
  }

  private unmodelledUse(): string | undefined {
    if (!(this.CC.value & TYPE)) return 'a memory-to-memory transfer';
    if (this.CC.value & STRIDE_MODES) return 'addressing with strides';
    if (extract(DWIDTH, this.CC.value) === 3) return '64-bit data to or from a peripheral';
    return this.microblockLength === 0 ? 'a microblock of no data' : undefined;
  }

  /** The request is a level, sampled again after each chunk. Once seen it is served, even if it drops meanwhile. */
  private awaitRequest(): void {
    if (this.context.requests.get(extract(PERID, this.CC.value))?.level) this.enter('moving data');
    else this.state = 'waiting';
  }

  private moveChunk(): void {
    const unmodelled = this.unmodelledUse();
    if (unmodelled) {
      this.state = 'halted';
      return this.context.engine.warn(`${this.bank.name} has halted: ${unmodelled} is not modelled`);
    }
    const width = this.width;
    for (let left = 1 << extract(CSIZE, this.CC.value); left > 0 && this.CUBC.value > 0; left--) {
      if (this.CC.value & DSYNC) this.moveToPeripheral(width);
      else this.moveFromPeripheral(width);
    }
    if (this.CUBC.value > 0) this.awaitRequest();
    else this.finishBlock();
  }

  private moveToPeripheral(width: Width): void {
    const datum = this.readSource(width);
    this.CUBC.value--;
    this.context.space.write(this.CDA.value >>> 0, datum, width, this.bank.name);
    if (this.CC.value & DAM) this.CDA.value += width;
  }

  /** Data gather in the FIFO until there is a burst, so memory and CUBC lag behind the peripheral. */
  private moveFromPeripheral(width: Width): void {
    const datum = this.readSource(width);
    for (let index = 0; index < width; index++) this.fifo.push(datum >>> (8 * index));
    const size = extract(MBSIZE, this.CC.value);
    const burst = size === 0 ? 1 : 2 << size;
    if (this.fifo.length >= width * Math.min(burst, this.CUBC.value)) this.drainFifo();
  }

  private readSource(width: Width): number {
    const datum = this.context.space.read(this.CSA.value >>> 0, width, this.bank.name);
    if (this.CC.value & SAM) this.CSA.value += width;
    return datum;
  }

  private drainFifo(): void {
    const { engine, space } = this.context;
    const { length } = this.fifo;
    const { width } = this;
    const address = this.CDA.value >>> 0;
    const increments = (this.CC.value & DAM) !== 0;
    if (length === 0) return;
    if (!contains(space.ram, address, increments ? length : width)) throw new BusError(address);
    for (let index = 0; index < length; index++) {
      space.ram.writeByte(address + (increments ? index : index % width), this.fifo.shift());
    }
    if (increments) this.CDA.value += length;
    this.CUBC.value -= length / width;
    if (engine.count()) engine.announce({ kind: 'dma-store', channel: this.bank.name, address, length });
  }

  private finishBlock(): void {
    const { engine } = this.context;
    this.CUBC.value = this.microblockLength;
    if (this.CNDC.value & NDE) {
      this.raise(BIS);
      return this.beginFetch();
    }
    this.state = 'disabled';
    this.raise(this.list ? BIS | LIS : BIS);
    if (engine.count()) engine.announce({ kind: 'dma-done', channel: this.bank.name });
  }

  private finishDisabling(): void {
    this.drainFifo();
    this.state = 'disabled';
    this.raise(DIS);
  }

  /** An error leaves the channel enabled. Software disables it. */
  private halt(event: number, address: number): void {
    this.fifo.clear();
    this.state = this.state === 'disabling' ? 'disabled' : 'halted';
    this.raise(event);
    this.context.engine.emit({ kind: 'dma-error', channel: this.bank.name, address });
  }

  private acceptsSetting({ name }: RegisterLayout): boolean {
    if (this.isEnabled)
      this.context.engine.warn(`${this.bank.name}.${name} was written while the channel runs; the write is dropped`);
    return !this.isEnabled;
  }

  private readEvents(): number {
    const events = this.CIS.value;
    this.CIS.value = 0;
    this.context.updateInterrupt();
    return events;
  }

  private raise(events: number): void {
    this.CIS.value |= events;
    this.context.updateInterrupt();
  }

  private enter(state: State): void {
    this.state = state;
    this.context.engine.schedule(this.timer, this.context.engine.timing.dma);
  }

  private get width(): Width {
    return (1 << extract(DWIDTH, this.CC.value)) as Width;
  }
}
