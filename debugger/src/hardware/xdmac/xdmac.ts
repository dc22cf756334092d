import type { AddressSpace } from '../../engine/address-space';
import type { Detail } from '../../engine/detail';
import type { Engine } from '../../engine/engine';
import { type Register, RegisterBank } from '../../engine/registers';
import { Signal } from '../../engine/signal';
import { type DmaController, RequestLines } from '../dma-controller';
import { type ChannelContext, XdmacChannel } from './channel';
import * as R from './registers';

export interface XdmacOptions {
  name: string;
  base: number;
  channels: number;
}

/** The XDMAC's global registers, which hold one bit for each channel. */
export class Xdmac implements DmaController, ChannelContext {
  readonly bank: RegisterBank;
  readonly interrupt: Signal;
  readonly requests = new RequestLines((id) => {
    for (const channel of this.started) channel.onRequest(id);
  });

  private readonly channels: XdmacChannel[];
  /** The channels that were ever enabled. Only they can want a request or have an event. */
  private readonly started: XdmacChannel[] = [];
  private readonly GIM: Register;

  constructor(
    readonly engine: Engine,
    readonly space: AddressSpace,
    { name, base, channels }: XdmacOptions,
  ) {
    const bank = (this.bank = new RegisterBank(name, 'XDMAC', base, 0x1000));
    this.interrupt = new Signal(name);
    this.channels = Array.from({ length: channels }, (_, index) => {
      const offset = R.FIRST_CHANNEL_OFFSET + index * R.CHANNEL_SIZE;
      return new XdmacChannel(
        this,
        bank.addChild(`ch${index}`, `Channel ${index}`, offset, R.CHANNEL_SIZE),
        1 << index,
      );
    });
    bank.add(R.GTYPE, { peek: () => channels - 1 });
    bank.add(R.GCFG);
    bank.add(R.GWAC);
    this.GIM = bank.addMask(R.GIE, R.GID, R.GIM, () => this.updateInterrupt());
    bank.add(R.GIS, { peek: () => this.pendingChannels });
    bank.add(R.GE, { write: (mask) => this.forEachIn(mask, (channel) => this.start(channel)) });
    bank.add(R.GD, { write: (mask) => this.forEachIn(mask, (channel) => channel.disable()) });
    bank.add(R.GS, { peek: () => this.maskOf((channel) => channel.isEnabled) });
  }

  updateInterrupt(): void {
    this.interrupt.set((this.pendingChannels & this.GIM.value) !== 0);
  }

  inspect(): Detail {
    const running = this.started.filter((channel) => channel.isEnabled).length;
    return {
      name: this.bank.name,
      value: `${running} of ${this.channels.length} channels running`,
      children: () =>
        this.channels.filter((channel) => this.started.includes(channel)).map((channel) => channel.inspect()),
    };
  }

  private start(channel: XdmacChannel): void {
    if (!this.started.includes(channel)) this.started.push(channel);
    channel.enable();
  }

  private get pendingChannels(): number {
    return this.maskOf((channel) => channel.hasUnmaskedEvent);
  }

  private forEachIn(mask: number, act: (channel: XdmacChannel) => void): void {
    for (const channel of this.channels) if (mask & channel.mask) act(channel);
  }

  private maskOf(test: (channel: XdmacChannel) => boolean): number {
    let mask = 0;
    for (const channel of this.started) if (test(channel)) mask |= channel.mask;
    return mask;
  }
}
