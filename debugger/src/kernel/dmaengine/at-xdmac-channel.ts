import type { Cpu, Tasklet } from '../../engine/cpu';
import { type Detail, details } from '../../engine/detail';
import { hex } from '../../engine/format';
import { writeRam } from '../../engine/ram';
import { linux } from '../linux-function';
import type { KernelServices } from '../platform';
import {
  CC,
  CC_SHIFT,
  CHANNEL,
  CHANNEL_SIZE,
  CIS,
  CNDC,
  FIRST_CHANNEL_OFFSET,
  GLOBAL,
  UBC,
} from './at-xdmac-registers';
import { DmaChannel, type Segment, type SlaveDirection, type Transaction } from './channel';

const DESCRIPTOR_BYTES = 36;
const BUS_ERRORS = CIS.RBEIS | CIS.WBEIS;
const ERRORS = BUS_ERRORS | CIS.ROIS;

/** The fields of a devicetree specifier. */
interface Route {
  memoryInterface: number;
  peripheralInterface: number;
  request: number;
}

interface DescriptorList extends Transaction {
  /** Where its descriptors lie in RAM. */
  addresses: number[];
  firstConfiguration: number;
  isActive: boolean;
}

/** The per-channel half of Linux's at_xdmac. */
export class AtXdmacChannel extends DmaChannel<DescriptorList> {
  readonly cpu: Cpu;
  readonly mask: number;
  private readonly base: number;
  private readonly tasklet: Tasklet;
  private routing: Route = { memoryInterface: 0, peripheralInterface: 0, request: 0 };
  private events = 0;

  constructor(
    private readonly kernel: KernelServices,
    private readonly controllerBase: number,
    controllerId: number,
    index: number,
  ) {
    super(`dma${controllerId}chan${index}`);
    this.cpu = kernel.cpu;
    this.mask = 1 << index;
    this.base = controllerBase + FIRST_CHANNEL_OFFSET + index * CHANNEL_SIZE;
    this.tasklet = this.cpu.createTasklet(this.name, () => this.runTasklet());
  }

  route(routing: Route): void {
    this.routing = routing;
  }

  discardEvents(): void {
    this.cpu.pollUntilClear(this.base + CHANNEL.CIS, -1);
  }

  @linux('at_xdmac_alloc_chan_resources')
  allocateResources(): boolean {
    return !this.seemsEnabled();
  }

  @linux('at_xdmac_prep_slave_sg')
  prepareSlave(segments: readonly Segment[], direction: SlaveDirection): DescriptorList | undefined {
    const { config } = this;
    if (!config || segments.length === 0 || segments.some(({ length }) => length === 0)) return undefined;
    const addresses = segments.map(() => this.kernel.allocator.allocate(DESCRIPTOR_BYTES));
    const common = this.configurationFor(direction) | (Math.log2(config.maxBurst) << CC_SHIFT.CSIZE);
    const [firstConfiguration = 0] = segments.map(({ address, length }, index) => {
      // A segment that is not a whole number of data goes byte by byte.
      const widthCode = length % config.width === 0 ? Math.log2(config.width) : 0;
      const configuration = common | (widthCode << CC_SHIFT.DWIDTH);
      const next = addresses[index + 1];
      const control = UBC.VIEW_2 | UBC.NSEN | UBC.NDEN | (next === undefined ? 0 : UBC.NDE) | (length >> widthCode);
      const ends = direction === 'to device' ? [address, config.address] : [config.address, address];
      this.store(addresses[index] ?? 0, [next ?? 0, control, ...ends, configuration]);
      return configuration;
    });
    return { addresses, firstConfiguration, isActive: false };
  }

  @linux('at_xdmac_issue_pending')
  issuePending(): void {
    this.cpu.mask();
    this.advance();
    this.cpu.unmask();
  }

  @linux('at_xdmac_device_terminate_all')
  terminate(): void {
    this.cpu.mask();
    this.disable();
    for (const list of this.queue.splice(0)) this.recycle(list);
    this.cpu.unmask();
  }

  onInterrupt(): void {
    this.events = this.cpu.read(this.base + CHANNEL.CIM) & this.cpu.read(this.base + CHANNEL.CIS);
    if (this.events & BUS_ERRORS) this.cpu.write(this.controllerBase + GLOBAL.GD, this.mask);
    this.tasklet.schedule();
  }

  inspect(): Detail {
    const variables = (): Detail[] =>
      details({
        owner: this.owner ?? 'nobody',
        perid: this.routing.request,
        memif: this.routing.memoryInterface,
        perif: this.routing.peripheralInterface,
        irq_status: hex(this.events),
        cookie: this.lastCookie,
        completed_cookie: this.completedCookie,
      });
    return { name: 'atchan', value: this.name, children: variables };
  }

  private configurationFor(direction: SlaveDirection): number {
    const { memoryInterface, peripheralInterface, request } = this.routing;
    const common = CC.PERIPHERAL | CC.BURST_16 | (request << CC_SHIFT.PERID);
    const interfaces = (source: number, destination: number): number =>
      (source << CC_SHIFT.SIF) | (destination << CC_SHIFT.DIF);
    return direction === 'to device'
      ? common | CC.TO_PERIPHERAL | CC.INCREMENT_SOURCE | interfaces(memoryInterface, peripheralInterface)
      : common | CC.INCREMENT_DESTINATION | interfaces(peripheralInterface, memoryInterface);
  }

  private store(address: number, words: number[]): void {
    words.forEach((word, index) => writeRam(this.cpu.space.ram, address + 4 * index, word));
  }

  /** Linux 6.12 adds the offset of GS to the channel's base here, and so reads the channel's CBC. */
  private seemsEnabled(): boolean {
    return (this.cpu.read(this.base + GLOBAL.GS) & this.mask) !== 0;
  }

  @linux('at_xdmac_advance_work')
  private advance(): void {
    const [oldest] = this.queue;
    if (!this.seemsEnabled() && oldest && !oldest.isActive) this.start(oldest);
  }

  @linux('at_xdmac_start_xfer')
  private start(list: DescriptorList): void {
    const { cpu, base, controllerBase } = this;
    list.isActive = true;
    cpu.write(base + CHANNEL.CNDA, (list.addresses[0] ?? 0) | this.routing.memoryInterface);
    cpu.write(base + CHANNEL.CC, list.firstConfiguration);
    cpu.write(base + CHANNEL.CNDC, CNDC.VIEW_2 | CNDC.NDDUP | CNDC.NDSUP | CNDC.NDE);
    cpu.write(base + CHANNEL.CID, 0xffffffff);
    cpu.write(base + CHANNEL.CIE, ERRORS | CIS.LIS);
    cpu.write(controllerBase + GLOBAL.GIE, this.mask);
    cpu.write(controllerBase + GLOBAL.GE, this.mask);
  }

  @linux('at_xdmac_tasklet')
  private runTasklet(): void {
    const [list] = this.queue;
    if (!(this.events & (CIS.LIS | ERRORS)) || !list?.isActive) return;
    this.cpu.mask();
    if (this.events & ERRORS) this.handleError();
    this.completeOldest();
    this.cpu.unmask();

    list.callback?.();

    this.cpu.mask();
    this.recycle(list);
    this.advance();
    this.cpu.unmask();
  }

  @linux('at_xdmac_handle_error')
  private handleError(): void {
    const report = (what: string): void => this.kernel.log.print(`dma ${this.name}: ${what} error!!!`);
    if (this.events & CIS.RBEIS) report('read bus');
    if (this.events & CIS.WBEIS) report('write bus');
    if (this.events & CIS.ROIS) report('request overflow');
    this.disable();
  }

  private disable(): void {
    this.cpu.write(this.controllerBase + GLOBAL.GD, this.mask);
    this.cpu.pollUntilClear(this.controllerBase + GLOBAL.GS, this.mask);
  }

  private recycle(list: DescriptorList): void {
    for (const address of list.addresses) this.kernel.allocator.free(address, DESCRIPTOR_BYTES);
  }
}
