import type { Cpu } from '../../engine/cpu';
import { type Detail, details } from '../../engine/detail';
import { hex } from '../../engine/format';
import { declareFunction, linux } from '../linux-function';
import type { KernelServices, PlatformDevice, PlatformDriver } from '../platform';
import { AtXdmacChannel } from './at-xdmac-channel';
import { GLOBAL } from './at-xdmac-registers';
import type { DmaChannel } from './channel';
import { type DmaProvider, findFreeChannel } from './dmaengine';

const HANDLER = declareFunction('at_xdmac_interrupt');
const ALL_CHANNELS = 0xffffffff;

export const xdmacDriver: PlatformDriver = {
  name: 'at_xdmac',
  matches: (device) => device.compatible.includes('atmel,sama5d4-dma'),
  probe(kernel, device) {
    if (device.interrupt === undefined) return 'EINVAL';
    new AtXdmac(kernel, device).probe(device.interrupt);
    return undefined;
  },
};

/** The controller-wide half of Linux's at_xdmac. */
class AtXdmac implements DmaProvider {
  readonly cpu: Cpu;
  readonly label: string;
  private channels: AtXdmacChannel[] = [];

  constructor(
    private readonly kernel: KernelServices,
    private readonly device: PlatformDevice,
  ) {
    this.cpu = kernel.cpu;
    this.label = device.label;
  }

  @linux('at_xdmac_probe')
  probe(interrupt: number): void {
    const { base } = this.device;
    const count = (this.cpu.read(base + GLOBAL.GTYPE) & 0x1f) + 1;
    this.cpu.interrupts.request(interrupt, { name: HANDLER, owner: this, run: () => this.onInterrupt() });
    this.switchOff();
    const id = this.kernel.dma.register(this);
    this.channels = Array.from({ length: count }, (_, index) => new AtXdmacChannel(this.kernel, base, id, index));
    for (const channel of this.channels) channel.discardEvents();
    this.print(`${count} channels, mapped at ${hex(base)}`);
  }

  @linux('at_xdmac_xlate')
  translate(cells: readonly number[]): DmaChannel | undefined {
    const [cell] = cells;
    if (cell === undefined || cells.length > 1) {
      this.print('dma phandler args: bad number of args');
      return undefined;
    }
    const channel = findFreeChannel(this.channels);
    if (!channel) this.print("can't get a dma channel");
    channel?.route({
      memoryInterface: (cell >> 13) & 1,
      peripheralInterface: (cell >> 14) & 1,
      request: (cell >> 24) & 0x7f,
    });
    return channel;
  }

  inspect(): Detail {
    const owners = this.channels.flatMap(({ name, owner }) => (owner ? [[name, owner] as const] : []));
    return { name: 'atxdmac', value: this.device.name, children: () => details(Object.fromEntries(owners)) };
  }

  @linux('at_xdmac_off')
  private switchOff(): void {
    const { base } = this.device;
    this.cpu.write(base + GLOBAL.GD, ALL_CHANNELS);
    this.cpu.pollUntilClear(base + GLOBAL.GS, ALL_CHANNELS);
    this.cpu.write(base + GLOBAL.GID, ALL_CHANNELS);
  }

  private onInterrupt(): void {
    const { base } = this.device;
    for (;;) {
      const pending = this.cpu.read(base + GLOBAL.GIM) & this.cpu.read(base + GLOBAL.GIS);
      if (pending === 0) return;
      for (const channel of this.channels) if (pending & channel.mask) channel.onInterrupt();
    }
  }

  private print(text: string): void {
    this.kernel.log.print(`${xdmacDriver.name} ${this.device.name}: ${text}`);
  }
}
